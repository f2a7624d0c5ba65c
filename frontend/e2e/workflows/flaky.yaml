schema_version: 1
id: flaky
name: Flaky script
version: 1
stages:
  - name: Reconstruct
    type: reconstruction
    backend: forge
    steps:
      - { id: fft, module: cartesian-fft }
  - name: Upload
    type: postprocessing
    backend: python
    steps:
      - { id: upload, module: flaky }
