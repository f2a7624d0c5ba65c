package nifti

import (
	"bytes"
	"encoding/binary"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"forge-studio/internal/volume"
)

func ramp(shape [4]int, affine volume.Affine) *volume.Volume {
	v := volume.New(shape, affine)
	for i := range v.Data {
		v.Data[i] = float32(i)
	}
	return v
}

func identity() volume.Affine { return volume.Affine{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}} }

func distance(a, b volume.Affine) (most float64) {
	for i := range 12 {
		most = max(most, math.Abs(a[i/4][i%4]-b[i/4][i%4]))
	}
	return most
}

func TestRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var shape [4]int
		for i := range shape {
			shape[i] = rapid.IntRange(1, 5).Draw(t, "size")
		}
		q := qform{handedness: rapid.SampledFrom([]float64{1, -1}).Draw(t, "handedness")}
		for i := range 3 {
			q.bcd[i] = rapid.Float64Range(-1, 1).Draw(t, "quaternion")
			q.spacing[i] = rapid.Float64Range(0.1, 5).Draw(t, "spacing")
			q.origin[i] = rapid.Float64Range(-200, 200).Draw(t, "origin")
		}
		want := volume.New(shape, q.affine())
		want.FrameSeconds = float64(rapid.IntRange(0, 8).Draw(t, "quarters")) / 4
		want.Data = rapid.SliceOfN(rapid.Float32(), len(want.Data), len(want.Data)).Draw(t, "voxels")

		var file bytes.Buffer
		if err := Encode(&file, want); err != nil {
			t.Fatal(err)
		}
		for _, form := range []struct {
			sformCode uint16
			tolerance float64
		}{{1, 1e-5}, {0, 4e-3}} {
			binary.LittleEndian.PutUint16(file.Bytes()[254:], form.sformCode)
			got, err := Decode(bytes.NewReader(file.Bytes()), int64(file.Len()))
			if err != nil {
				t.Fatal(err)
			}
			if got.Shape != shape || got.FrameSeconds != want.FrameSeconds || !slices.Equal(got.Data, want.Data) ||
				!(distance(got.Affine, want.Affine) < form.tolerance) {
				t.Fatalf("sform code %d: got %+v, want %+v", form.sformCode, got, want)
			}
		}
	})
}

func TestFramesAndCutFiles(t *testing.T) {
	want := ramp([4]int{7, 5, 3, 4}, identity())
	for _, name := range []string{"a.nii", "a.NII.GZ"} {
		path := filepath.Join(t.TempDir(), name)
		if err := Write(path, want); err != nil {
			t.Fatal(err)
		}
		frame, err := ReadFrame(path, 2)
		if err != nil || !slices.Equal(frame.Data, want.Frame(2)) || !Complete(path) || !IsName(path) {
			t.Fatalf("%s: frame %v, error %v", name, frame, err)
		}
		if _, err := ReadFrame(path, 4); err == nil {
			t.Errorf("%s: read a frame past the last", name)
		}
		whole, _ := os.ReadFile(path)
		for _, keep := range []int{0, 100, len(whole) / 2, len(whole) - 1} {
			if err := os.WriteFile(path, whole[:keep], 0o600); err != nil {
				t.Fatal(err)
			}
			if Complete(path) {
				t.Errorf("%s: complete with %d of %d bytes", name, keep, len(whole))
			}
			if _, err := Read(path); err == nil && keep <= len(whole)/2 {
				t.Errorf("%s: read with %d of %d bytes", name, keep, len(whole))
			}
		}
	}
}

func TestMaskKeepsEveryVoxelAboveZero(t *testing.T) {
	v := &volume.Volume{Shape: [4]int{6, 1, 1, 1}, Affine: identity(), Data: []float32{-1, 0, 0.1, 2, 999, float32(math.NaN())}}
	path := filepath.Join(t.TempDir(), "mask.nii")
	if err := WriteMask(path, v); err != nil {
		t.Fatal(err)
	}
	header, _ := ReadHeader(path)
	got, err := Read(path)
	if err != nil || header.Datatype != Uint8 || !slices.Equal(got.Data, []float32{0, 0, 1, 2, 255, 0}) {
		t.Fatalf("got %v of %s, error %v", got, header.Datatype, err)
	}
}

func TestSizesAreCheckedBeforeMemoryIsTaken(t *testing.T) {
	for size, want := range map[uint16]string{1500: "incomplete", 30000: "limit"} {
		file := encodeHeader(ramp([4]int{1, 1, 1, 1}, identity()), Float32)
		for axis := range 3 {
			binary.LittleEndian.PutUint16(file[42+2*axis:], size)
		}
		if _, err := Decode(bytes.NewReader(file), int64(len(file))); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("size %d: got %v, want %q", size, err, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, name := range []string{"a.nii", "a.nii.gz"} {
		path := filepath.Join(f.TempDir(), name)
		if err := Write(path, ramp([4]int{3, 2, 2, 2}, identity())); err != nil {
			f.Fatal(err)
		}
		seed, _ := os.ReadFile(path)
		f.Add(seed)
	}
	second := make([]byte, 560)
	copy(second, "\x1c\x02\x00\x00n+2\x00\r\n\x1a\n\x04\x00\x10\x00\x01\x00\x00\x00\x00\x00\x00\x00\x04")
	f.Add(second)
	f.Fuzz(func(t *testing.T, file []byte) {
		v, err := Decode(bytes.NewReader(file), int64(len(file)))
		if err == nil && volume.Thumbnail(v, 8).Bounds().Empty() {
			t.Fatal("an image without a thumbnail")
		}
	})
}
