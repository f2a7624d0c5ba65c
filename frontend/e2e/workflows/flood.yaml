schema_version: 1
id: flood
name: Flood
version: 1
stages:
  - name: Chatter
    type: custom
    backend: python
    timeout: 30m
    steps:
      - id: flood
        module: flood
        params:
          pause: { type: float, default: 0.01, unit: s, description: After every 200 lines. }
