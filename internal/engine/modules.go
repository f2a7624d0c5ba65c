package engine

import "context"

// runFunc does a module's work and returns the files that it wrote, the main one first.
type runFunc func(context.Context, *stage) ([]string, error)

type module struct {
	name   string
	params []param
	run    runFunc
}

func modules() []module {
	forge := []param{fourierTransform, timeSegments, timeInterpolator, iterations, beta, penalisedAxes}
	return []module{
		{"cartesian-fft", []param{whiten, pocsIterations, writePhase}, imageModule(direct)},
		{"coil-compression", []param{virtualCoils, whiten, trajectoryUnits}, calibrationModule(compressed)},
		{"espirit", []param{virtualCoils, crop, calibrationSize, kernelSize, singularValues, whiten, trajectoryUnits}, calibrationModule(mapped)},
		{"cartesian-grappa", []param{kernelRidge, writePhase, grappaSize, pocsIterations}, imageModule(grappa)},
		{"cartesian-sense", []param{roughness, senseIterations, writePhase, pocsIterations}, imageModule(sense)},
		{"compressed-sensing", []param{penalty, sparsity, iterations, writePhase, pocsIterations}, imageModule(compressedSensing)},
		{"noncartesian-sense", []param{griddedRoughness, iterations, timeSegments, writePhase, densityCompensation, trajectoryUnits}, imageModule(nonCartesian)},
		{"auto-reconstruct", []param{writePhase}, imageModule(automatic)},
		{"forgeSense", forge, forgeModule(false)},
		{"forgePcSense", forge, forgeModule(true)},
		{"brain-mask", []param{maskThreshold, bridgeMM, autoMethod}, brainMask},
		{"apply-mask", nil, applyMask},
	}
}

// Modules lists the names of the built-in modules.
func Modules() (names []string) {
	for _, m := range modules() {
		names = append(names, m.name)
	}
	return names
}

func find(name string) (module, bool) {
	for _, m := range modules() {
		if m.name == name {
			return m, true
		}
	}
	return module{}, false
}
