package engine

// Every module takes these two.
var (
	measurement = param{name: "measurement", fallback: 0, high: 1 << 20}
	threads     = param{name: "threads", fallback: 0, high: 4096}
)

var (
	whiten          = param{name: "whiten", fallback: true}
	pocsIterations  = param{name: "pocs_iterations", fallback: 6, high: 100}
	writePhase      = param{name: "write_phase", fallback: false}
	trajectoryUnits = param{name: "trajectory_units", fallback: "auto", choices: []string{"auto", "normalised", "cycles", "radians", "per_metre"}}
)
