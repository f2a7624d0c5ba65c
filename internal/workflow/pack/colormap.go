package pack

import (
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// Colormap gives the colour and opacity at each of the intensities I. All values run from 0 to 255.
type Colormap struct {
	R []float64 `json:"R"`
	G []float64 `json:"G"`
	B []float64 `json:"B"`
	A []float64 `json:"A"`
	I []float64 `json:"I"`
}

func readColormap(f file) (Colormap, error) {
	text, err := f.text()
	if err != nil {
		return Colormap{}, err
	}
	var c Colormap
	err = json.Unmarshal([]byte(text.Content), &c)
	for _, values := range [][]float64{c.R, c.G, c.B, c.A, c.I} {
		if err != nil || len(values) != len(c.R) || len(values) < 2 || len(values) > 256 || slices.Min(values) < 0 || slices.Max(values) > 255 {
			return Colormap{}, errors.New("a colormap is JSON with the arrays R, G, B, A and I, each of the same 2 to 256 values from 0 to 255")
		}
	}
	return c, nil
}

// Colormaps reads those of the packs in folders, by name. The first of a name counts, and a broken one is left out.
func Colormaps(folders []string) map[string]Colormap {
	colormaps := map[string]Colormap{}
	for _, folder := range slices.Backward(folders) {
		names, _ := fs.Glob(os.DirFS(folder), "colormaps/*.[jJ][sS][oO][nN]")
		for _, name := range names {
			if f, err := onDisk(filepath.Join(folder, name)); err == nil {
				if colormap, err := readColormap(f); err == nil {
					colormaps[stem(name)] = colormap
				}
			}
		}
	}
	return colormaps
}
