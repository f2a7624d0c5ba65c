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
      - { id: flood, module: flood }
