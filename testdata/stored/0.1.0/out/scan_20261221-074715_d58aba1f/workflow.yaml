schema_version: 1
id: study
name: Study
version: 1
protocol_match: { patterns: ["simul*"], priority: 1 }
stages:
  - name: Reconstruct
    type: reconstruction
    backend: forge
    steps:
      - { id: fft, name: FFT, module: cartesian-fft }
  - name: Report
    type: interactive
    backend: command
    steps:
      - id: report
        name: Report
        module: report.sh
        args: ["{gain}", "{input}"]
        params:
          gain: { type: float, default: 1 }
