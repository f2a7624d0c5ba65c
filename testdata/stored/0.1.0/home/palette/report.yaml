palette_version: 1
id: report
display_name: Report
category: Mine
compatible_backends: [command]
step: { id: report, name: Report, module: report.sh, args: ["1", "{input}"] }
