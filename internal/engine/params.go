package engine

import "forge-studio/internal/recon"

// Every module takes these two.
var (
	measurement = param{name: "measurement", fallback: 0, high: 1 << 20}
	threads     = param{name: "threads", fallback: 0, high: 4096}
)

// Reading and writing.
var (
	whiten          = param{name: "whiten", fallback: true}
	pocsIterations  = param{name: "pocs_iterations", fallback: 6, high: 100}
	writePhase      = param{name: "write_phase", fallback: false}
	trajectoryUnits = param{name: "trajectory_units", fallback: "auto", choices: []string{"auto", "normalised", "cycles", "radians", "per_metre"}}
)

// Calibration.
var (
	virtualCoils    = param{name: "virtual_coils", fallback: 0, high: 128}
	calibrationSize = param{name: "calibration_size", fallback: 24, low: 8, high: 64}
	kernelSize      = param{name: "kernel_size", fallback: 0, high: 8}
	singularValues  = param{name: "threshold", fallback: 0.02, low: 0.0001, high: 0.5}
	crop            = param{name: "crop", fallback: 0.8, high: 0.99}
	grappaSize      = param{name: "calibration_size", fallback: 32, low: 8, high: 64}
)

// Solvers.
var (
	kernelRidge         = param{name: "regularisation", fallback: 0.001, high: 1}
	roughness           = param{name: "regularisation", fallback: 0.002, high: 1}
	griddedRoughness    = param{name: "regularisation", fallback: 0.005, high: 1}
	sparsity            = param{name: "regularisation", fallback: 0.004, high: 1}
	penalty             = param{name: "penalty", fallback: "wavelet", choices: []string{"wavelet", "tv"}}
	senseIterations     = param{name: "iterations", fallback: 30, low: 1, high: 1000}
	iterations          = param{name: "iterations", fallback: 20, low: 1, high: 1000}
	timeSegments        = param{name: "time_segments", fallback: 0, high: recon.MostSegments}
	densityCompensation = param{name: "density_compensation", fallback: true}
)

// Those of FORGE's binaries.
var (
	fourierTransform = param{name: "fourier_transform", fallback: "NUFFT", choices: []string{"NUFFT", "DFT", "DFTGrads"}}
	timeInterpolator = param{name: "time_seg_interp", fallback: "minmax", choices: []string{"hanning", "minmax", "histo"}}
	beta             = param{name: "beta", fallback: 0.0, high: 1e12}
	penalisedAxes    = param{name: "dims2penalize", fallback: 2, low: 2, high: 3}
)

// Masking.
var (
	maskThreshold = param{name: "threshold", fallback: 1.0, low: 0.1, high: 3}
	bridgeMM      = param{name: "bridge_mm", fallback: 5.0, high: 30}
	autoMethod    = param{name: "auto_method", fallback: "otsu", choices: []string{"otsu"}}
)
