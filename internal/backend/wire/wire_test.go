package wire

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"image"
	"image/png"
	"testing"

	"forge-studio/internal/event"
)

func TestPreviewsComeAsBytesFloatsOrPNG(t *testing.T) {
	var picture bytes.Buffer
	if err := png.Encode(&picture, &image.Gray{Pix: []byte{0, 255}, Stride: 2, Rect: image.Rect(0, 0, 2, 1)}); err != nil {
		t.Fatal(err)
	}
	for _, data := range [][]byte{{0, 255}, {0, 0, 0x80, 0x3f, 0, 0, 0, 0x40}, picture.Bytes()} {
		planes := encodedPlanes(Parse(`{"type":"image_preview","planes":{"axial":{"nx":2,"ny":1,"data":"` + base64.StdEncoding.EncodeToString(data) + `"}}}`))
		if len(planes) != 1 || !bytes.Equal(planes[0].Data, []byte{0, 255}) {
			t.Errorf("%v gave %v", data, planes)
		}
	}
}

// Whatever a process prints, the events that come of it can be sent to the window.
func FuzzLine(f *testing.F) {
	for _, line := range []string{`{"type":"log","level":"warn","message":"m"}`, `{"type":"progress","action":"tick","id":1,"total":1e308}`,
		`{"type":"metrics","iteration":1e99,"values":{"a":1}}`, `{"type":"image_preview","planes":[{"width":2,"height":1,"data":"AP8="}]}`} {
		f.Add(line, []byte("01234567"))
	}
	f.Fuzz(func(t *testing.T, line string, floats []byte) {
		check := func(e event.Event) {
			if _, err := json.Marshal(e); err != nil {
				t.Fatal(err)
			}
			for i := 0; e.Preview != nil && i < len(e.Preview.Planes); i++ {
				if plane := e.Preview.Planes[i]; len(plane.Data) != plane.Width*plane.Height {
					t.Fatalf("%d bytes for %d x %d", len(plane.Data), plane.Width, plane.Height)
				}
			}
		}
		message := Parse(line)
		new(Decoder).Send(message, check)
		SendPreview(message, RawPlanes(message, floats), check)
	})
}
