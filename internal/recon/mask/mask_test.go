package mask

import (
	"math"
	"testing"

	"forge-studio/internal/volume"
)

var twoMM = volume.Affine{{2}, {0, 2}, {0, 0, 2}}

func TestBrainLeavesOutTheScalpAndFillsTheVentricles(t *testing.T) {
	for _, planes := range []int{1, 64} {
		head := volume.New([4]int{64, 64, planes, 1}, twoMM)
		radius := func(i int) float64 {
			return math.Hypot(math.Hypot(float64(i%64-32), float64(i/64%64-32)), float64(i/4096-planes/2))
		}
		for i := range head.Data {
			switch r, onBridge := radius(i), i/64%64 == 32; {
			case r > 26 && r < 29:
				head.Data[i] = 3e-6
			case r > 5 && r < 22 || onBridge && r < 29:
				head.Data[i] = 2e-6
			}
		}
		mask, err := Brain(head, Options{Threshold: 1, BridgeMM: 5})
		if err != nil {
			t.Fatal(err)
		}
		for i, inside := range mask.Data {
			if r := radius(i); r < 20 && inside != 1 || r > 24 && inside != 0 {
				t.Fatalf("%d planes: %v at radius %v", planes, inside, r)
			}
		}
	}
	if _, err := Brain(volume.New([4]int{4, 4, 1, 1}, twoMM), Options{Threshold: 1}); err == nil {
		t.Error("an empty image has a brain")
	}
}

func TestApplyMasksEveryFrameAndRefusesAnotherGrid(t *testing.T) {
	image := &volume.Volume{Shape: [4]int{2, 1, 1, 2}, Affine: twoMM, Data: []float32{1, 2, 3, 4}}
	mask := &volume.Volume{Shape: [4]int{2, 1, 1, 1}, Affine: twoMM, Data: []float32{0, 7}}
	if err := Apply(image, mask); err != nil || [4]float32(image.Data) != [4]float32{0, 2, 0, 4} {
		t.Errorf("%v, %v", image.Data, err)
	}
	if mask.Affine[0][0] = -2; Apply(image, mask) == nil {
		t.Error("a mirrored mask was applied")
	}
	if Apply(image, volume.New([4]int{1, 2, 1, 1}, twoMM)) == nil {
		t.Error("a mask of another shape was applied")
	}
}
