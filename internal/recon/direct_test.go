package recon

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"forge-studio/internal/recon/kernel"
	"forge-studio/internal/recon/phantom"
	"forge-studio/internal/scan"
)

const exact = 1e-5

func TestSmallSizesGiveTheComplexObject(t *testing.T) {
	for _, shape := range [][3]int{{7, 8, 9}, {8, 9, 10}, {9, 10, 7}, {10, 7, 8}, {67, 5, 1}} {
		p := phantom.New(shape, 1, 1)
		j, _ := newJob(t, p.Cartesian(nil))
		j.Phase = true
		r, err := direct(t, j)
		if err != nil {
			t.Fatal(err)
		}
		got := make([]complex128, len(p.Object))
		for i := range got {
			got[i] = cmplx.Rect(float64(r.Magnitude.Data[i]), float64(r.Phase.Data[i]))
		}
		if d := phantom.Distance(phantom.Single(got), phantom.Single(p.Object)); d > exact {
			t.Errorf("%v: off by %g", shape, d)
		}
	}
}

// perChannel replaces each channel's samples.
func perChannel(r *phantom.Record, change func([]complex64) []complex64) {
	var data []complex64
	for channel := range slices.Chunk(r.Data, len(r.Data)/r.Channels) {
		data = append(data, change(slices.Clone(channel))...)
	}
	r.Data = data
}

func reverse(r *phantom.Record) {
	r.Reversed = true
	perChannel(r, func(x []complex64) []complex64 { slices.Reverse(x); return x })
}

func TestOddButOrdinaryScans(t *testing.T) {
	p := phantom.New([3]int{32, 32, 1}, 3, 1)
	plain := p.Cartesian(nil)
	each := func(change func(*phantom.Record)) func(*phantom.Scan) {
		return func(s *phantom.Scan) { s.Edit(change) }
	}
	for name, c := range map[string]struct {
		change  func(*phantom.Scan)
		limit   float64
		warning string
	}{
		"reversed, with samples to discard": {each(func(r *phantom.Record) {
			if r.DiscardPre, r.DiscardPost, r.CentreSample = 2, 1, 18; r.Line%2 == 1 {
				reverse(r)
				r.CentreSample = 17
			}
			perChannel(r, func(x []complex64) []complex64 { return slices.Concat([]complex64{9, 9}, x, []complex64{9}) })
		}), exact, ""},
		"conjugated": {func(s *phantom.Scan) {
			s.Header.Conjugated = true
			s.Edit(func(r *phantom.Record) { kernel.ScaleParts(r.Data, 1, -1, r.Data) })
		}, exact, ""},
		"averages": {func(s *phantom.Scan) {
			s.Append(s.Clone().Edit(func(r *phantom.Record) { r.Average = 1; kernel.Scale(r.Data, 1.5, r.Data) }))
			for _, r := range s.Records[:32] {
				kernel.Scale(r.Data, 0.5, r.Data)
			}
		}, exact, ""},
		"the same counters twice": {func(s *phantom.Scan) { s.Records = append(s.Records, s.Records[14:18]...) }, exact, "averaged"},
		"a NaN and an infinity": {func(s *phantom.Scan) {
			s.Records[0].Data[0], s.Records[1].Data[1] = complex(float32(math.NaN()), 0), complex(0, float32(math.Inf(1)))
		}, 1e-3, "NaN"},
		"noise and navigators of other lengths": {func(s *phantom.Scan) {
			for _, role := range []scan.Role{scan.Noise, scan.PhaseCorrection, 0} {
				s.Records = append(s.Records, phantom.Record{Acquisition: scan.Acquisition{Role: role, Channels: 3}, Data: phantom.Random(3*20000, 1)})
			}
		}, 0.01, ""},
		"silent noise lines": {func(s *phantom.Scan) {
			s.Records = append(s.Records, phantom.Record{Acquisition: scan.Acquisition{Role: scan.Noise, Channels: 3}, Data: make([]complex64, 300)})
		}, exact, ""},
		"a line of other channels": {func(s *phantom.Scan) {
			s.Records = append(s.Records, phantom.Record{Acquisition: scan.Acquisition{Role: scan.Imaging, Channels: 1}, Data: phantom.Random(32, 1)})
		}, exact, "left out"},
		"no centres": {func(s *phantom.Scan) {
			s.Header.CentreLine = -1
			s.Edit(func(r *phantom.Record) { r.CentreSample = 0 })
		}, exact, ""},
		"counters with an offset":   {each(func(r *phantom.Record) { r.Line += 100 }), exact, "centre of k-space"},
		"no line counters":          {each(func(r *phantom.Record) { r.Line = 0 }), exact, "no line counters"},
		"no directions":             {each(func(r *phantom.Record) { r.Placement = scan.Placement{} }), exact, "no directions"},
		"no recon space and no FOV": {func(s *phantom.Scan) { s.Header.Recon, s.Header.Encoded.FOVmm = scan.Space{}, [3]float64{} }, exact, "1 mm"},
		"no header":                 {func(s *phantom.Scan) { s.Header = scan.Header{} }, exact, "lines were believed"},
		"a Pulseq header": {func(s *phantom.Scan) {
			s.Header.Unreliable, s.Header.CentreLine = true, 0
			s.Header.Encoded.Matrix, s.Header.Recon.Matrix = [3]int{64, 16, 32}, [3]int{64, 16, 32}
		}, exact, "Pulseq"},
		"partial Fourier": {func(s *phantom.Scan) { s.Records = s.Records[10:] }, 0.005, ""},
		"asymmetric echo": {each(func(r *phantom.Record) {
			r.CentreSample -= 10
			perChannel(r, func(x []complex64) []complex64 { return x[10:] })
		}), 0.005, ""},
	} {
		t.Run(name, func(t *testing.T) {
			s := plain.Clone()
			c.change(s)
			recipe(direct).expect(t, p, s, c.limit, c.warning)
		})
	}
}

func TestScansWithoutAnImageAreRefused(t *testing.T) {
	plain := phantom.New([3]int{16, 16, 1}, 2, 1).Cartesian(nil)
	for reason, change := range map[string]func(*phantom.Scan){
		"FID":              func(s *phantom.Scan) { s.Records = s.Records[:1] },
		"no imaging lines": func(s *phantom.Scan) { s.Edit(func(r *phantom.Record) { r.Role = scan.Noise }) },
		"are zero":         func(s *phantom.Scan) { s.Edit(func(r *phantom.Record) { clear(r.Data) }) },
		"no trajectory":    func(s *phantom.Scan) { s.Header.Trajectory = "radial" },
		"the limit is":     func(s *phantom.Scan) { s.Header.Recon.FOVmm[0] = 1e-6 },
		"GiB of memory": func(s *phantom.Scan) {
			s.Header.Recon.Matrix, s.Records[0].Partition = [3]int{60000, 60000, 60000}, 1
		},
	} {
		for _, r := range []recipe{direct, grappa} {
			s := plain.Clone()
			change(s)
			r.refuses(t, s, reason)
		}
	}
}

func TestOversamplingIsCropped(t *testing.T) {
	p := phantom.New([3]int{24, 15, 10}, 2, 1)
	s := p.Cartesian(nil)
	s.Header.Recon = scan.Space{Matrix: [3]int{12, 12, 7}, FOVmm: [3]float64{24, 24, 14}}
	middle := &phantom.Phantom{Shape: s.Header.Recon.Matrix}
	for i := range 12 * 12 * 7 {
		middle.Object = append(middle.Object, p.Object[((i/144+2)*15+i/12%12+1)*24+i%12+6])
	}
	recipe(direct).expect(t, middle, s, exact, "")
}

func TestReducedResolutionKeepsACircleRound(t *testing.T) {
	p := phantom.New([3]int{40, 40, 1}, 1, 1)
	s := p.Cartesian(nil)
	s.Records = s.Records[8:32]
	s.Edit(func(r *phantom.Record) { r.Line -= 8 })
	s.Header.Encoded.Matrix[1], s.Header.CentreLine = 24, 12
	recipe(direct).expect(t, p, s, 0.05, "")
}

func TestWhiteningQuietensANoisyChannel(t *testing.T) {
	s := phantom.New([3]int{32, 32, 1}, 2, 1).Cartesian(nil)
	s.Records = append(s.Records, phantom.Record{Acquisition: scan.Acquisition{Role: scan.Noise, Channels: 2}, Data: make([]complex64, 8000)})
	s.AddNoise(0.001).Edit(func(r *phantom.Record) {
		kernel.Axpy(r.Data[:len(r.Data)/2], 0.1, phantom.Random(len(r.Data)/2, uint64(r.Line)))
	})
	contrast := func(whiten bool) float32 {
		j, _ := newJob(t, s)
		r, err := j.Direct(t.Context(), DirectOptions{Whiten: whiten})
		if err != nil {
			t.Fatal(err)
		}
		return r.Magnitude.Data[16*32+16] / slices.Max(r.Magnitude.Data[:8])
	}
	if with, without := contrast(true), contrast(false); with < 10*without {
		t.Errorf("signal over background is %v with whitening and %v without", with, without)
	}
}

func TestEPIIsRegriddedAndLosesItsGhost(t *testing.T) {
	// The readout is oversampled twice, so the object fills half of it.
	inner, p := phantom.New([3]int{32, 32, 1}, 2, 1), phantom.New([3]int{64, 32, 1}, 2, 1)
	clear(p.Object)
	for i, value := range inner.Object {
		at := i/32*64 + 16 + i%32
		p.Object[at], p.Maps[0][at], p.Maps[1][at] = value, inner.Maps[0][i], inner.Maps[1][i]
	}
	s := &phantom.Scan{Header: p.Header()}
	s.Header.Recon, s.Header.Ramp = inner.Header().Recon, &scan.Ramp{RampUp: 100, FlatTop: 200, RampDown: 100, Delay: 20, Duration: 360}
	area := func(t float64) float64 { return (t*t - math.Pow(max(0, t-100), 2) - math.Pow(max(0, t-300), 2)) / 200 }
	add := func(role scan.Role, line int, reversed bool) {
		lag, kx := 0.3, make([]float64, 64)
		if reversed {
			lag = -lag
		}
		for n := range kx {
			kx[n] = (area(20+360*float64(n)/63)-area(20))/(area(380)-area(20))*63 - 32 + lag
		}
		r := phantom.Record{Acquisition: scan.Acquisition{Role: role, Channels: 2, Placement: phantom.Axial()}, Data: p.Line(kx, float64(line-16), 0)}
		for i := range r.Data {
			r.Data[i] *= kernel.Phasor(lag)
		}
		if r.Line = uint16(line); reversed {
			r.Segment = 1
			reverse(&r)
		}
		s.Records = append(s.Records, r)
	}
	for line := range 32 {
		add(scan.Imaging, line, line%2 == 1)
	}
	if ghosted, _ := recipe(direct).run(t, s); inner.Error(ghosted.Magnitude.Data) < 0.1 {
		t.Error("the scan has no ghost to correct")
	}
	for n := range 3 {
		add(scan.PhaseCorrection, 16, n != 1)
	}
	recipe(direct).expect(t, inner, s, 0.005, "")
}

func TestSlicesAreSortedByPositionAndFramesByEchoFirst(t *testing.T) {
	s, want := &phantom.Scan{}, map[[2]int]*phantom.Phantom{}
	for counter, place := range []int{1, 2, 0} {
		for frame := range 4 {
			p := phantom.New([3]int{8, 8, 1}, 2, uint64(4*place+frame))
			s.Header, want[[2]int{place, frame}] = p.Header(), p
			s.Append(p.Cartesian(nil).Edit(func(r *phantom.Record) {
				r.Slice, r.Echo, r.Repetition, r.Placement.Position[2] = uint16(counter), uint16(frame%2), uint16(frame/2), float32(5*place-20)
			}))
		}
	}
	r, heard := recipe(direct).run(t, s)
	if got := fmt.Sprint(r.Magnitude.Shape, r.Magnitude.Affine[2], heard.warnings); got != "[8 8 3 4] [0 0 5 -20]" {
		t.Fatal(got)
	}
	for at, p := range want {
		if e := p.Error(r.Magnitude.Frame(at[1])[64*at[0]:]); e > exact {
			t.Errorf("slice and frame %v: error %g", at, e)
		}
	}
}
