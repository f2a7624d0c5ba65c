package twix

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"forge-studio/internal/scan"
	"forge-studio/internal/volume/nifti"
)

func checkSamples(t *testing.T, s *scan.Scan, a *scan.Acquisition) {
	t.Helper()
	samples := make([]complex64, a.Channels*a.Samples)
	must(0, s.ReadSamples(a, samples))
	for i, got := range samples {
		if want := complex(float32(a.Line), float32(i/a.Samples*100+i%a.Samples)); got != want {
			t.Fatalf("line %d, sample %d is %v, want %v", a.Line, i, got, want)
		}
	}
}

func TestRolesAndSamples(t *testing.T) {
	lines := []line{
		{0, 0, 2, 20, flagNoise},
		{samples: 77, flags: flagSync},
		{1, 5, 2, 8, flagPhaseCorrection | flagRTFeedback | flagReflect},
		{2, 5, 1, 3, flagRTFeedback},
		{3, 5, 2, 8, 1 << 3},
		{4, 5, 2, 8, flagReference},
		{5, 5, 2, 8, flagReference | flagRefAndImage},
		{6, 5, 2, 900, flagStabilise},
	}
	want := []scan.Role{scan.Noise, scan.PhaseCorrection, 0, scan.Imaging, scan.Calibration, scan.Imaging | scan.Calibration, 0}
	for _, vb := range []bool{true, false} {
		s := must(openBytes(encodeFile(vb, baseProtocol, "", lines), 0))
		list := must(s.Acquisitions(t.Context()))
		if !slices.EqualFunc(list, want, func(a scan.Acquisition, r scan.Role) bool { return a.Role == r }) ||
			!list[1].Reversed || s.Header.Channels != 2 || s.Header.CentreLine != 5 || len(s.Warnings()) > 0 {
			t.Fatalf("VB %v: got %+v, warnings %q", vb, list, s.Warnings())
		}
		for i := range list {
			checkSamples(t, s, &list[i])
		}
	}
}

func TestSeparateCalibrationSharesTheCentre(t *testing.T) {
	s := must(openBytes(encodeFile(false, baseProtocol, "", append([]line{{2, 2, 2, 8, flagReference}}, imaging(10)...)), 0))
	if got := must(s.Acquisitions(t.Context()))[0].Line; got != 5 {
		t.Errorf("the centre of the calibration is line %d", got)
	}
}

func TestMeasurementsAndTheNoiseOfAnAdjustment(t *testing.T) {
	adjustment := append([]line{{0, 0, 2, 16, flagNoise}, {0, 0, 3, 16, flagNoise}}, imaging(4)...)
	file := encodeVD(encodeMeasurement(false, "", "", adjustment), encodeMeasurement(false, baseProtocol, "", imaging(10)))
	clear(file[24+152:][:8]) // XA61 gives no length
	for measurement, want := range []int{11, 6, 11} {
		s := must(openBytes(file, measurement))
		list := must(s.Acquisitions(t.Context()))
		if len(list) != want || !list[0].Is(scan.Noise) || len(s.Header.Measurements) != 2 || len(s.Warnings()) > 0 {
			t.Errorf("measurement %d has %d records under %+v", measurement, len(list), s.Header)
		}
		checkSamples(t, s, &list[0])
	}
	if _, err := openBytes(file, 3); err == nil || !strings.Contains(err.Error(), "1 to 2") {
		t.Errorf("measurement 3: got %v", err)
	}
}

func TestNoiseOfAnAdjustmentIsMatchedByChannel(t *testing.T) {
	measurement := func(first line, ids ...uint16) []byte {
		out := encodeMeasurement(false, baseProtocol, "", []line{first})
		for c, id := range ids {
			le.PutUint16(out[int(le.Uint32(out))+192+c*(32+8*first.samples)+24:], id)
		}
		return out
	}
	noise := measurement(line{0, 0, 3, 16, flagNoise}, 5, 7, 9)
	s := must(openBytes(encodeVD(noise, measurement(imaging(1)[0], 9, 5)), 0))
	list, samples := must(s.Acquisitions(t.Context())), make([]complex64, 32)
	if err := s.ReadSamples(&list[0], samples); err != nil || !list[0].Is(scan.Noise) || samples[1] != 201i || samples[17] != 1i {
		t.Errorf("got %v, %v", samples, err)
	}
	s = must(openBytes(encodeVD(noise, measurement(line{0, 0, 3, 8, 0}, 5, 7, 8)), 0))
	if list = must(s.Acquisitions(t.Context())); list[0].Is(scan.Noise) {
		t.Error("the noise of another channel was taken")
	}
}

func TestMeasurementPastFourGiB(t *testing.T) {
	const start = 5 << 30
	whole := encodeFile(false, baseProtocol, "", imaging(10))
	le.PutUint64(whole[16:], start)
	file := must(os.Create(filepath.Join(t.TempDir(), "sparse.dat")))
	defer func() { _ = file.Close() }()
	must(file.Write(whole[:10240]))
	must(file.WriteAt(whole[10240:], start))

	s := must(Open(file, must(file.Stat()).Size(), scan.Options{}))
	checkSamples(t, s, &must(s.Acquisitions(t.Context()))[9])
}

func TestCutFiles(t *testing.T) {
	for _, vb := range []bool{true, false} {
		whole := encodeFile(vb, baseProtocol, "", imaging(10))
		size, end := len(imaging(1)[0].encode(vb)), len(whole)-len(line{flags: flagEnd}.encode(vb))
		for _, keep := range []int{12, 100, end - 10*size - 1, end - 9*size - 1} {
			if _, err := openBytes(whole[:keep], 0); err == nil || !strings.Contains(err.Error(), "incomplete") {
				t.Errorf("VB %v, cut to %d bytes: got %v", vb, keep, err)
			}
		}
		for _, c := range []struct {
			file    []byte
			lines   int
			warning string
		}{
			{whole[:end], 10, "0 lines are missing"},
			{whole[:end-1], 9, "1 of its 10 lines"},
			{whole[:end-3*size+9], 7, "3 of its 10 lines"},
			{append(slices.Clone(whole[:end-4*size]), make([]byte, 4*size)...), 6, "4 of its 10 lines"},
		} {
			s := must(openBytes(c.file, 0))
			list := must(s.Acquisitions(t.Context()))
			if warnings := s.Warnings(); len(list) != c.lines || len(warnings) != 1 || !strings.Contains(warnings[0], c.warning) {
				t.Errorf("VB %v: got %d lines and %q, want %d and %q", vb, len(list), warnings, c.lines, c.warning)
			}
		}
	}
}

func TestMissingLinesComeFromTheDirectoryWhereTheHeaderIsWrong(t *testing.T) {
	whole := encodeFile(false, baseProtocol+`tSequenceFileName = "%CustomerSeq%\Pulseq"`, "", imaging(40))
	s := must(openBytes(whole[:len(whole)-192-7*len(imaging(1)[0].encode(false))+50], 0))
	must(s.Acquisitions(t.Context()))
	if warnings := s.Warnings(); len(warnings) != 1 || !strings.Contains(warnings[0], "about 7 lines") {
		t.Errorf("got %q", warnings)
	}
}

func TestImpossibleFilesAreRefused(t *testing.T) {
	hugeHeader := encodeFile(true, baseProtocol, "", imaging(2))
	le.PutUint32(hugeHeader, 1<<31)
	shortPacket := encodeFile(false, baseProtocol, "", []line{{flags: flagSync}})
	le.PutUint32(shortPacket[len(shortPacket)-2*192:], 0)
	for want, file := range map[string][]byte{
		"the limit is 64 MiB":   hugeHeader,
		"shorter than its head": shortPacket,
		"the limit is 65536":    encodeFile(true, baseProtocol+"sKSpace.lBaseResolution = 1e12\n", "", imaging(2)),
		"the limit is 1024":     encodeFile(false, baseProtocol, "", []line{{0, 0, 2000, 1, 0}}),
		"without any lines":     encodeFile(true, baseProtocol, "", nil),
	} {
		if _, err := openBytes(file, 0); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestPlacementIsThatOfTheTruth(t *testing.T) {
	const dir = "../../../testdata/scans/vd-oblique/"
	truth := must(nifti.ReadHeader(dir + "truth.nii.gz")).Affine
	list := must(must(openBytes(must(os.ReadFile(dir+"scan.dat")), 0)).Acquisitions(t.Context()))
	p := list[16].Placement // the middle slice is acquired first
	for row, toRAS := range []float64{-1, -1, 1} {
		for axis, direction := range [][3]float32{p.Read, p.Phase, p.Slice} {
			if got, want := toRAS*float64(direction[row]), truth[row][axis]/truth.Spacing(axis); math.Abs(got-want) > 1e-5 {
				t.Errorf("direction %d is %v, and the truth is %v", axis, direction, truth)
			}
		}
		if want := 16*truth[row][0] + 12*truth[row][1] + truth[row][2] + truth[row][3]; math.Abs(toRAS*float64(p.Position[row])-want) > 1e-3 {
			t.Errorf("the position is %v, and the truth is %v", p.Position, truth)
		}
	}
}

func FuzzOpen(f *testing.F) {
	lines := append([]line{{0, 0, 2, 4, flagNoise}, {samples: 9, flags: flagSync}}, imaging(2)...)
	f.Add(encodeFile(true, baseProtocol, sampleXProtocol, lines))
	f.Add(encodeVD(encodeMeasurement(false, "", "", lines), encodeMeasurement(false, baseProtocol, "", imaging(2))))
	f.Fuzz(func(t *testing.T, file []byte) {
		s, err := openBytes(file, 0)
		if err != nil {
			return
		}
		list, _ := s.Acquisitions(t.Context())
		for _, a := range list {
			if err := s.ReadSamples(&a, make([]complex64, a.Channels*a.Samples)); err != nil {
				t.Fatalf("a listed record cannot be read: %v", err)
			}
		}
	})
}
