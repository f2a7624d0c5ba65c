// Made from the Go types by `go generate ./internal/bridge`. Do not edit.

export const MAX_LINES = 10000
export const MAX_POINTS = 5000
export const FIRST_RUN = "first run of this stage on this input"

export interface Bindings {
  Acknowledge(seq: number): Promise<void>
  ActiveJob(): Promise<HistoryRecord | null>
  AddToBatch(paths: Array<string> | null, glob: string): Promise<number>
  ApproveEdited(jobID: string, upload: string): Promise<void>
  Boot(): Promise<Snapshot>
  CacheUsage(): Promise<StudioCacheUsage>
  Cancel(jobID: string): Promise<void>
  CancelBatch(): Promise<void>
  CancelUpdate(): Promise<void>
  CheckForUpdate(): Promise<UpdateStatus>
  CheckWorkflow(text: string, id: string): Promise<Array<DocumentProblem> | null>
  ClearBatch(): Promise<void>
  ClearCache(): Promise<void>
  Colormaps(): Promise<Record<string, PackColormap> | null>
  CopyText(text: string): Promise<void>
  CreateEnvironment(workflowID: string): Promise<void>
  Decide(jobID: string, action: JobAction): Promise<void>
  DeleteCard(id: string): Promise<void>
  DeleteJob(jobID: string): Promise<void>
  DeleteWorkflow(id: string): Promise<void>
  DetectTool(name: string): Promise<HardwareTool>
  DownloadUpdate(): Promise<void>
  DuplicateWorkflow(id: string): Promise<string>
  ExportJob(jobID: string, format: string, folder: string, subject: string, anonymize: boolean): Promise<number>
  ExportPack(id: string): Promise<string>
  ExportWorkflow(id: string, format: ExportFormat): Promise<string>
  ExtendTimeout(jobID: string, minutes: number): Promise<void>
  Gallery(jobID: string): Promise<Gallery>
  Hardware(): Promise<HardwareReport | null>
  History(query: HistoryQuery): Promise<Rows>
  HoldForReview(jobID: string): Promise<void>
  ImportWorkflow(path: string): Promise<string>
  ImportYarra(path: string): Promise<StudioYarraImport>
  Inspect(path: string, measurement: number): Promise<Input>
  InspectPack(path: string): Promise<PackInfo>
  InstallPack(path: string, digest: string): Promise<PackInfo>
  InstallUpdate(): Promise<void>
  Job(jobID: string): Promise<HistoryRecord>
  JobLog(jobID: string): Promise<Array<FeedLine> | null>
  Notices(): Promise<Array<string> | null>
  OpenImage(path: string): Promise<AssetsImage>
  OpenLink(link: string): Promise<void>
  Packs(): Promise<Array<PackInfo> | null>
  Palette(): Promise<Array<PaletteCard> | null>
  PauseBatch(): Promise<void>
  Pick(purpose: Purpose): Promise<Array<Opened> | null>
  Preflight(request: StudioRequest): Promise<Preflight>
  Queue(): Promise<Queue>
  QueueItems(offset: number, limit: number): Promise<Array<BatchItem> | null>
  Recent(): Promise<Array<string> | null>
  Remember(choices: UistateChoices): Promise<void>
  RemoveFromBatch(itemID: number): Promise<void>
  RemovePack(id: string): Promise<void>
  Rerun(jobID: string): Promise<HistoryRecord>
  ResetSettings(): Promise<Settings>
  Resume(jobID: string): Promise<HistoryRecord>
  RetryInBatch(itemID: number): Promise<void>
  Review(jobID: string): Promise<Review>
  Sample(): Promise<string>
  SaveBatchTable(): Promise<string>
  SaveCard(text: string): Promise<void>
  SavePicture(upload: string, imageName: string): Promise<string>
  SaveWorkflow(text: string, previousID: string): Promise<string>
  SetSetting(key: string, value: unknown): Promise<Settings>
  SetUnsaved(what: string): Promise<void>
  Settings(): Promise<Settings>
  Show(place: Place): Promise<void>
  ShowBatchReport(): Promise<void>
  ShowJob(jobID: string): Promise<void>
  Start(request: StudioRequest): Promise<HistoryRecord>
  StartBatch(config: BatchConfig): Promise<void>
  TestTool(name: string, path: string): Promise<HardwareTool>
  UpdateStatus(): Promise<UpdateStatus>
  WorkflowText(id: string): Promise<string>
  Workflows(): Promise<Array<LibraryEntry> | null>
}

export interface AssetsImage {
  id: string
  name: string
  path: string
  shape: [number, number, number, number]
  affine: [[number, number, number, number], [number, number, number, number], [number, number, number, number]]
  datatype: string
}

export interface BatchConfig {
  workflow: string
  output_dir: string
  options: HistoryOptions
  glob: string
  watch: Array<string> | null
  settle_seconds: number
  slurm: boolean
  jobs: number
  unattended: boolean
}

export interface BatchItem {
  id: number
  path: string
  status: BatchStatus
  retries: number
  error: string
  job: JobPlace
}

export type BatchState = 'idle' | 'running' | 'pausing' | 'paused' | 'finished'

export type BatchStatus = 'queued' | 'submitted' | 'running' | 'gated' | 'done' | 'failed' | 'cancelled'

export type Command = 'open-scan' | 'open-image' | 'open-sample' | 'import-workflow' | 'run' | 'cancel' | 'setup' | 'monitor' | 'viewer' | 'mask' | 'history' | 'workflows' | 'settings' | 'welcome' | 'check-updates' | 'logs'

export interface DocumentProblem {
  severity: DocumentSeverity
  file: string
  line: number
  column: number
  path: string
  message: string
  hint?: string
}

export type DocumentSeverity = 'error' | 'warning'

export interface EventGPUUsage {
  percent: number
  memory_used: number
  memory_total: number
}

export type EventKind = 'log' | 'progress' | 'metric' | 'preview' | 'state' | 'file' | 'worker' | 'usage' | 'settings' | 'workflows' | 'hardware' | 'history' | 'update' | 'batch'

export type EventLevel = 'debug' | 'info' | 'warn' | 'error'

export interface EventUsage {
  cpu_percent: number
  memory_used: number
  memory_total: number
  gpu?: EventGPUUsage
}

export interface Events {
  'forge:update': FeedUpdate
  'forge:open': Array<Opened> | null
  'forge:command': Command
  'forge:environment': string
}

export type ExportFormat = 'yaml' | 'forgepack' | 'mode'

export interface FeedBar {
  id: string
  label: string
  postfix?: string
  current: number
  total: number
  done?: boolean
  seconds_left: number | null
}

export interface FeedLine {
  n: number
  time: number
  level: EventLevel
  message: string
}

export interface FeedLive {
  bars: Array<FeedBar> | null
  preview: FeedPreview | null
  starting: string
}

export interface FeedPoint {
  n: number
  stage: number
  series: string
  iteration: number
  values: Record<string, number> | null
}

export interface FeedPreview {
  version: number
  iteration: number
  planes: Array<string> | null
  upright: boolean
}

export interface FeedUpdate {
  seq: number
  job_id: string
  lines?: Array<FeedLine>
  points?: Array<FeedPoint>
  live?: FeedLive
  usage?: EventUsage
  changed?: Array<EventKind>
}

export type FileKind = 'input' | 'image' | 'workflow' | 'pack' | 'mode' | 'folder'

export interface Gallery {
  job_id: string
  input: string
  workflow: string
  viewer: WorkflowViewer
  pictures: Array<Picture> | null
  base: string
  overlays: Array<string> | null
  needs_attention: boolean
}

export interface HardwareGPU {
  name: string
  memory_bytes: number
}

export interface HardwareReport {
  os: string
  cpu: string
  cores: number
  memory_bytes: number
  gpus: Array<HardwareGPU> | null
  variant: string
  tools: Array<HardwareTool> | null
}

export interface HardwareTool {
  name: string
  path: string
  version: string
  problem: string
}

export interface HistoryGate {
  mask_path: string
  background_path: string
  allow_edit: boolean
  outcome: string
}

export interface HistoryOptions {
  values?: Record<string, unknown>
  enabled?: Record<string, boolean>
  measurement?: number
  calibration_path?: string
  no_cache?: boolean
  auto_approve?: boolean
  timeout_seconds?: number
}

export interface HistoryQuery {
  search: string
  state: HistoryState
  offset: number
  limit: number
}

export interface HistoryRecord {
  format_version: number
  job_id: string
  state: HistoryState
  error: string
  job_dir: string
  created_at: string
  seconds: number
  app_version: string
  host: string
  workflow_id: string
  workflow_name: string
  workflow_path: string
  viewer: WorkflowViewer
  input_path: string
  input_digests: Record<string, string> | null
  options: HistoryOptions
  stages: Array<HistoryStage> | null
  output_paths: Array<string> | null
}

export interface HistoryStage {
  name: string
  type: string
  backend: WorkflowBackend
  status: HistoryStatus
  reason: string
  error?: string
  started_at?: string
  seconds: number
  deadline?: string
  dir: string
  params: Record<string, unknown> | null
  key?: string
  parts?: Record<string, string>
  output_paths: Array<string> | null
  published?: Array<string>
  observed?: Array<string>
  digests?: Record<string, string>
  display: WorkflowOutput
  gate?: HistoryGate
}

export type HistoryState = 'running' | 'completed' | 'failed' | 'cancelled' | 'interrupted'

export type HistoryStatus = 'pending' | 'running' | 'complete' | 'cached' | 'skipped' | 'gated' | 'failed' | 'timed_out'

export interface Input {
  path: string
  bytes: number
  scan: StudioScanInfo | null
  problem: string
  patient: Patient
}

export type JobAction = 'approve' | 'reject' | 'skip' | 'auto'

export interface JobForecast {
  name: string
  cached: boolean
  reason: string
  runs: boolean
}

export interface JobPlace {
  id: string
  dir: string
}

export interface LibraryEntry {
  id: string
  source: LibrarySource
  path: string
  workflow: Workflow | null
  problems: Array<DocumentProblem> | null
}

export type LibrarySource = 'bundled' | 'user' | 'pack'

export interface Opened {
  path: string
  kind: FileKind
}

export interface PackColormap {
  R: Array<number> | null
  G: Array<number> | null
  B: Array<number> | null
  A: Array<number> | null
  I: Array<number> | null
}

export interface PackInfo {
  id: string
  name: string
  version: string
  author: string
  license: string
  description: string
  path: string
  digest?: string
  workflows: Array<string> | null
  scripts: Array<string> | null
  commands: Array<string> | null
  colormaps: Array<string> | null
  other_files: Array<string> | null
  requires: Array<string> | null
  warnings: Array<string> | null
}

export interface PaletteCard {
  id: string
  display_name: string
  category: string
  description: string
  tags: Array<string> | null
  kind: string
  compatible_backends: Array<string> | null
  yaml: string
  source: string
  path: string
}

export interface Patient {
  name: string
  id: string
  birth_date: string
}

export interface Picture {
  id: string
  name: string
  path: string
  shape: [number, number, number, number]
  affine: [[number, number, number, number], [number, number, number, number], [number, number, number, number]]
  datatype: string
  stage: string
  display: WorkflowOutputFile
}

export type Place = 'settings' | 'logs' | 'workflows' | 'modules'

export interface Preflight {
  plan: StudioPlan
  fields: Record<string, string> | null
  problem: string
}

export type Purpose = 'scan' | 'scans' | 'image' | 'workflow' | 'file' | 'program' | 'folder'

export interface Queue {
  state: BatchState
  config: BatchConfig
  error: string
  note: string
  total: number
  counts: Record<string, number> | null
  items: Array<BatchItem> | null
  csv_path: string
  html_path: string
  next_review: string
  default_glob: string
}

export interface Review {
  mask: AssetsImage | null
  background: AssetsImage | null
  allow_edit: boolean
}

export interface Row {
  job_id: string
  state: HistoryState
  job_dir: string
  created_at: string
  seconds: number
  workflow_id: string
  workflow_name: string
  input_path: string
  image?: string
  thumbnail: string
}

export interface Rows {
  total: number
  rows: Array<Row> | null
}

export interface Settings {
  version: number
  theme: string
  output: SettingsOutput
  forge: SettingsForge
  python: SettingsInterpreter
  matlab: SettingsInterpreter
  julia: SettingsJulia
  modules: SettingsModules
  cache: SettingsCache
  pipeline: SettingsPipeline
  monitor: SettingsMonitor
  log: SettingsLog
  slurm: SettingsSlurm
  updates: SettingsUpdates
}

export interface SettingsCache {
  enabled: boolean
  max_gb: number
}

export interface SettingsFolders {
  settings_file: string
  data: string
  cache: string
  logs: string
  workflows: string
  palette: string
  modules: string
  packs: string
  jobs: string
  legacy: string
}

export interface SettingsForge {
  path: string
  variant: string
}

export interface SettingsInterpreter {
  path: string
}

export interface SettingsJulia {
  path: string
  sysimage: string
}

export interface SettingsLog {
  level: string
}

export interface SettingsModules {
  paths: Array<string> | null
}

export interface SettingsMonitor {
  sample_seconds: number
}

export interface SettingsOutput {
  folder: string
}

export interface SettingsPipeline {
  stage_timeout_minutes: number
  startup_timeout_seconds: number
}

export interface SettingsSlurm {
  partition: string
  account: string
  cpus: number
  memory: string
  time: string
  max_parallel: number
  executable: string
}

export interface SettingsUpdates {
  check: boolean
  channel: string
}

export interface Snapshot {
  settings: Settings
  folders: SettingsFolders
  hardware: HardwareReport | null
  choices: UistateChoices
  recent: Array<string> | null
  job: HistoryRecord | null
  feed: FeedUpdate
  opened: Array<Opened> | null
}

export interface StudioCacheUsage {
  entries: number
  bytes: number
}

export interface StudioMatch {
  id: string
  reason: string
}

export interface StudioPlan {
  stages: Array<JobForecast> | null
  missing: Array<string> | null
  missing_requirements: Array<string> | null
}

export interface StudioRequest {
  input_path: string
  workflow: string
  output_dir: string
  options: HistoryOptions
}

export interface StudioScanInfo {
  format: string
  vendor: string
  software: string
  protocol: string
  field_strength_t: number
  channels: number
  slices: number
  matrix: [number, number, number]
  fov_mm: [number, number, number]
  trajectory: string
  measurements: number
  matched_workflows: Array<string> | null
  model: string
  sequence: string
  sampling: string
  measurement: number
  measurement_names: Array<string> | null
  matches: Array<StudioMatch> | null
  warnings: Array<string> | null
}

export interface StudioYarraImport {
  id: string
  path: string
  missing: Array<string> | null
  warnings: Array<string> | null
}

export interface UistateChoices {
  welcomed: boolean
  tab: string
  workflow: string
  protocol: string
  output_dir: string
  values: Record<string, Record<string, unknown> | null> | null
  radiological: boolean
  declined_resume: string
}

export interface UpdateRelease {
  version: string
  notes: string
  url: string
  prerelease: boolean
  bytes: number
}

export type UpdateState = 'off' | 'unchecked' | 'checking' | 'current' | 'available' | 'downloading' | 'ready' | 'staged' | 'installed'

export interface UpdateStatus {
  state: UpdateState
  current: string
  release: UpdateRelease | null
  manual: string
  received: number
  error: string
}

export interface Workflow {
  id: string
  name: string
  version: number
  description?: string
  author?: string
  tags?: Array<string>
  python_requirements?: string
  protocol_match?: WorkflowProtocolMatch
  viewer: WorkflowViewer
  inputs: WorkflowInputs
  stages: Array<WorkflowStage> | null
}

export interface WorkflowAcquisition {
  trajectory?: string
  fully_sampled?: boolean
  contrast?: string
  description?: string
}

export type WorkflowBackend = 'forge' | 'python' | 'matlab' | 'julia' | 'command'

export interface WorkflowCalibration {
  required: boolean
  source?: string
  sources?: Record<string, WorkflowDescribed>
  acquisition: WorkflowAcquisition
}

export interface WorkflowDescribed {
  description?: string
}

export interface WorkflowInputs {
  formats?: Array<string>
  main: WorkflowDescribed
  calibration?: WorkflowCalibration
}

export interface WorkflowOutput {
  filename_template?: string
  keep_intermediate?: boolean
  subdirectory?: string
  overlay_on_reconstruction?: boolean
  files?: Array<WorkflowOutputFile>
}

export interface WorkflowOutputFile {
  id: string
  filename_template: string
  description?: string
  colormap?: string
  window?: Array<number>
}

export interface WorkflowParam {
  name: string
  type: WorkflowParamType
  label?: string
  description?: string
  default: unknown
  min?: number
  max?: number
  step?: number
  precision?: number
  unit?: string
  group?: string
  scale?: string
  values?: Array<unknown>
  labels?: Record<string, string>
  file_picker?: boolean
  flag?: string
}

export type WorkflowParamType = 'int' | 'float' | 'bool' | 'enum' | 'string' | 'int_array' | 'float_array'

export interface WorkflowProtocolMatch {
  patterns: Array<string> | null
  priority: number
}

export interface WorkflowStage {
  name: string
  description?: string
  type: string
  backend: WorkflowBackend
  enabled: boolean
  steps: Array<WorkflowStep> | null
  passthrough_inputs?: boolean
  output: WorkflowOutput
  timeout_seconds?: number
  allow_manual_edit: boolean
  auto_approve?: boolean
}

export interface WorkflowStep {
  id: string
  name: string
  module: string
  enabled: boolean
  params: Array<WorkflowParam> | null
  args?: Array<string>
  outputs?: Array<string>
  yarra?: WorkflowYarraRole
}

export interface WorkflowViewer {
  base_colormap?: string
  show_crosshairs?: boolean
  show_colorbar?: boolean
}

export type WorkflowYarraRole = 'preprocessing' | 'reconstruction' | 'postprocessing' | 'transfer'
