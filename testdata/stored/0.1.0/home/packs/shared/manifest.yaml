id: shared
name: Study
version: 1.0.0
author: ""
workflows:
    - shared.yaml
