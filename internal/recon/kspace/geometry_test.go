package kspace

import (
	"math"
	"strings"
	"testing"

	"forge-studio/internal/recon/phantom"
	"forge-studio/internal/scan"
)

func layoutOf(t *testing.T, s *phantom.Scan) (l *Layout, warnings string) {
	t.Helper()
	l, err := NewLayout(t.Context(), s.Open(), Options{Warn: func(message string) { warnings += message }})
	if err != nil {
		t.Fatal(err)
	}
	return l, warnings
}

func TestVoxelsLieWhereTheDirectionsSay(t *testing.T) {
	const h = math.Sqrt2 / 2
	for name, axes := range map[string][3][3]float32{
		"axial":       {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
		"coronal":     {{0, 0, 1}, {1, 0, 0}, {0, 1, 0}},
		"sagittal":    {{0, 1, 0}, {0, 0, -1}, {1, 0, 0}},
		"a tie":       {{0, 0, 1}, {h, -h, 0}, {h, h, 0}},
		"turned":      {{0.6, 0.8, 0}, {-0.8, 0.6, 0}, {0, 0, 1}},
		"left-handed": {{-1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
	} {
		centre := [3]float32{10, -20, 30}
		l, warnings := layoutOf(t, phantom.New([3]int{7, 8, 5}, 1, 1).Cartesian(nil).Edit(func(r *phantom.Record) {
			r.Placement = scan.Placement{Position: centre, Read: axes[0], Phase: axes[1], Slice: axes[2]}
		}))
		// Voxel (4, 6, 5) is one, two and three steps from the centre, (3, 4, 2).
		for row, toRAS := range []float64{-1, -1, 1} {
			want := toRAS * float64(centre[row]+phantom.VoxelMM*(axes[0][row]+2*axes[1][row]+3*axes[2][row]))
			if a := l.Affine[row]; !(math.Abs(4*a[0]+6*a[1]+5*a[2]+a[3]-want) < 1e-4) || warnings != "" {
				t.Errorf("%s: affine %v, warnings %q", name, l.Affine, warnings)
			}
		}
	}
}

func TestAStackThatNIfTICannotDescribeGetsAWarning(t *testing.T) {
	for warning, place := range map[string]func(slice float32, p *scan.Placement){
		"not evenly stacked":    func(slice float32, p *scan.Placement) { p.Position[2] = slice * slice },
		"same position":         func(float32, *scan.Placement) {},
		"differ in orientation": func(slice float32, p *scan.Placement) { p.Read[2] = slice },
		"no valid position":     func(_ float32, p *scan.Placement) { p.Position[0] = float32(math.NaN()) },
	} {
		one := phantom.New([3]int{4, 4, 1}, 1, 1).Cartesian(nil)
		s := &phantom.Scan{Header: one.Header}
		for slice := range 3 {
			s.Append(one.Clone().Edit(func(r *phantom.Record) { r.Slice = uint16(slice); place(float32(slice), &r.Placement) }))
		}
		if l, warnings := layoutOf(t, s); !strings.Contains(warnings, warning) || !(math.Abs(l.Affine.Determinant()) > 1) {
			t.Errorf("%s: affine %v, warnings %q", warning, l.Affine, warnings)
		}
	}
}

func TestEachSliceKeepsItsOwnPlace(t *testing.T) {
	one := phantom.New([3]int{4, 4, 1}, 1, 1).Cartesian(nil)
	s, heights := &phantom.Scan{Header: one.Header}, []float32{0, 5, 40}
	for slice, z := range heights {
		s.Append(one.Clone().Edit(func(r *phantom.Record) { r.Slice, r.Placement.Position[2] = uint16(2-slice), z }))
	}
	l, _ := layoutOf(t, s)
	for slice, z := range heights {
		if got := l.SliceAffines[slice]; got[2][3] != float64(z) || got[0] != l.Affine[0] {
			t.Errorf("slice %d lies at %v", slice, got)
		}
	}
}

func TestFramesThatLieElsewhereGetAWarning(t *testing.T) {
	for name, move := range map[string]func(*scan.Placement){
		"shifted": func(p *scan.Placement) { p.Position[2] += 5 },
		"swapped": func(p *scan.Placement) { p.Read, p.Phase = p.Phase, p.Read },
	} {
		s := phantom.New([3]int{4, 4, 1}, 1, 1).Cartesian(nil)
		s.Append(s.Clone().Edit(func(r *phantom.Record) { r.Repetition = 1; move(&r.Placement) }))
		if _, warnings := layoutOf(t, s); !strings.Contains(warnings, "Lines of one slice differ") {
			t.Errorf("%s: warnings %q", name, warnings)
		}
	}
}

func TestFindLattice(t *testing.T) {
	for want, keep := range map[[3]int]func(y, z int) bool{
		{1, 1, 0}: func(y, z int) bool { return y*y+4*z*z < 900 && y > -16 },
		{3, 1, 0}: func(y, z int) bool { return (y+1)%3 == 0 || y*y < 64 && z*z < 64 },
		{2, 2, 0}: func(y, z int) bool { return y%2 == 0 && z%2 == 0 && y*y+4*z*z < 900 },
		{2, 2, 1}: func(y, z int) bool { return z%2 == 0 && (y+z/2)%2 == 0 },
		{}:        func(y, z int) bool { return (y*y*y+7*y*z*z+z+100000)%11 < 3 },
	} {
		var positions []Position
		for i := range 64 * 32 {
			if at := (Position{i%64 - 32, i/64 - 16}); keep(at.Y, at.Z) {
				positions = append(positions, at)
			}
		}
		if lattice, _ := FindLattice(positions); [3]int{lattice.StepY, lattice.StepZ, lattice.Shift} != want {
			t.Errorf("%+v, want %v", lattice, want)
		}
	}
}
