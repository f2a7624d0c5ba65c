package wire

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"encoding/binary"
	"image"
	"image/draw"
	"image/png"
	"math"

	"forge-studio/internal/event"
)

const maxSide = 4096

// SendPreview delivers planes under the message's id and iteration.
func SendPreview(m Message, planes []event.Plane, events event.Sink) {
	events(event.Event{Kind: event.KindPreview, Preview: &event.Preview{
		ID: short(m.Text("id")), Iteration: m.Int("iteration", "iter"), Planes: planes, Upright: m["upright"] == true,
	}})
}

// encodedPlanes reads base64 planes from a list, or from keys with their names, as bytes, floats or PNG.
func encodedPlanes(m Message) []event.Plane {
	entries := m.Objects("planes")
	named, _ := m["planes"].(map[string]any)
	for _, name := range []string{"axial", "coronal", "sagittal", "data"} {
		for _, holder := range []Message{m, named} {
			switch value := holder[name].(type) {
			case string:
				entries = append(entries, Message{"name": name, "data": value})
			case map[string]any:
				value["name"] = name
				entries = append(entries, value)
			}
		}
	}
	var planes []event.Plane
	for _, entry := range entries[:min(len(entries), 3)] {
		data, err := base64.StdEncoding.DecodeString(entry.Text("data", "base64", "image"))
		plane := event.Plane{Name: short(entry.Text("name", "plane")), Data: data,
			Width:  cmp.Or(entry.Int("width", "nx", "w"), m.Int("width", "nx", "w")),
			Height: cmp.Or(entry.Int("height", "ny", "h"), m.Int("height", "ny", "h"))}
		if err == nil && toGrey(&plane) {
			planes = append(planes, plane)
		}
	}
	return planes
}

func toGrey(plane *event.Plane) bool {
	if config, err := png.DecodeConfig(bytes.NewReader(plane.Data)); err == nil && max(config.Width, config.Height) <= maxSide {
		picture, err := png.Decode(bytes.NewReader(plane.Data))
		if err != nil {
			return false
		}
		grey := image.NewGray(picture.Bounds())
		draw.Draw(grey, grey.Bounds(), picture, image.Point{}, draw.Src)
		plane.Width, plane.Height, plane.Data = config.Width, config.Height, grey.Pix
	}
	if min(plane.Width, plane.Height) < 1 || max(plane.Width, plane.Height) > maxSide {
		return false
	}
	if len(plane.Data) == 4*plane.Width*plane.Height {
		plane.Data = window(plane.Data)
	}
	return len(plane.Data) == plane.Width*plane.Height
}

// RawPlanes reads the planes that a script's helper wrote one after another: little-endian float32,
// first index fastest. The second index runs upwards, as in a NIfTI viewer.
func RawPlanes(m Message, floats []byte) []event.Plane {
	grey := window(floats)
	var planes []event.Plane
	for _, entry := range m.Objects("planes") {
		plane := event.Plane{Name: short(entry.Text("name")), Width: entry.Int("width"), Height: entry.Int("height")}
		if min(plane.Width, plane.Height) < 1 || plane.Width*plane.Height > len(grey) {
			break
		}
		for row := plane.Height - 1; row >= 0; row-- {
			plane.Data = append(plane.Data, grey[row*plane.Width:][:plane.Width]...)
		}
		planes, grey = append(planes, plane), grey[len(plane.Data):]
	}
	return planes
}

// window spreads float32 values over 0 to 255. What is not finite is black.
func window(floats []byte) []byte {
	at := func(i int) (float64, bool) {
		value := float64(math.Float32frombits(binary.LittleEndian.Uint32(floats[4*i:])))
		return value, !math.IsNaN(value) && !math.IsInf(value, 0)
	}
	grey := make([]byte, len(floats)/4)
	low, high := math.Inf(1), math.Inf(-1)
	for i := range grey {
		if value, finite := at(i); finite {
			low, high = min(low, value), max(high, value)
		}
	}
	for i := range grey {
		if value, finite := at(i); finite && high > low {
			grey[i] = byte(math.Round((value - low) / (high - low) * 255))
		}
	}
	return grey
}
