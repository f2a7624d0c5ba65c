version: "2"

run:
  timeout: 10m

linters:
  default: standard
  enable: [depguard, errorlint, misspell, nolintlint, revive, unconvert, unparam]
  settings:
    errcheck:
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
    staticcheck:
      # Errors are shown to users, and may be whole sentences.
      checks: [all, -ST1005, -ST1000, -ST1003]
    revive:
      enable-default-rules: true
      rules:
        - { name: error-strings, disabled: true }
    depguard:
      rules:
        only-the-root-imports-wails:
          files: ["**/internal/**"]
          deny:
            - { pkg: github.com/wailsapp/wails, desc: only the root package may import Wails }
        mri-knows-no-jobs:
          files: ["**/internal/recon/**", "**/internal/scan/**", "**/internal/volume/**"]
          deny:
            - { pkg: forge-studio/internal/job, desc: "data flows scan, recon, volume" }
            - { pkg: forge-studio/internal/backend, desc: "data flows scan, recon, volume" }
            - { pkg: forge-studio/internal/workflow, desc: "data flows scan, recon, volume" }
            - { pkg: forge-studio/internal/history, desc: "data flows scan, recon, volume" }
            - { pkg: forge-studio/internal/cache, desc: "data flows scan, recon, volume" }
            - { pkg: forge-studio/internal/studio, desc: "data flows scan, recon, volume" }
        jobs-know-no-mri:
          files:
            - "**/internal/job/**"
            - "**/internal/backend/**"
            - "**/internal/cache/**"
            - "**/internal/history/**"
            - "**/internal/workflow/**"
            - "!$test"
          deny:
            - { pkg: forge-studio/internal/scan, desc: studio hands a job what it needs to know }
            - { pkg: forge-studio/internal/recon, desc: the engine runs as a child process }
            - { pkg: forge-studio/internal/engine, desc: the engine runs as a child process }
            - { pkg: forge-studio/internal/volume, desc: studio hands a job what it needs to know }
            - { pkg: forge-studio/internal/studio, desc: events flow up through event.Sink }
  exclusions:
    presets: [std-error-handling]
    paths: [frontend/node_modules]

formatters:
  enable: [gofmt]
