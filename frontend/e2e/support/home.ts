import { execFileSync, spawn } from 'node:child_process'
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { HistoryRecord } from '../../src/api/generated'

export const inRepository = (path: string) => fileURLToPath(new URL(`../../../${path}`, import.meta.url))

export const SHIPPED = inRepository('build/bin/forge-studio')

/** A new user's folders, with the tests' workflows in them. */
export class Home {
  readonly dir = mkdtempSync(join(tmpdir(), 'forge-e2e-'))
  // The web view's own files stay in here too, and it looks for no session bus.
  readonly env: NodeJS.ProcessEnv = {
    ...process.env,
    PATH: `${this.path('bin')}:${process.env.PATH}`,
    FORGE_STUDIO_HOME: this.dir,
    XDG_CACHE_HOME: this.path('xdg'),
    XDG_DATA_HOME: this.path('xdg'),
    XDG_CONFIG_HOME: this.path('xdg'),
    DBUS_SESSION_BUS_ADDRESS: 'disabled:',
    GSETTINGS_BACKEND: 'memory',
    LC_ALL: 'C',
    NO_AT_BRIDGE: '1',
    DISPLAY: undefined,
    WAYLAND_DISPLAY: undefined,
  }

  constructor() {
    cpSync(inRepository('frontend/e2e/workflows'), this.path('workflows'), { recursive: true })
    mkdirSync(this.path('bin'))
    writeFileSync(this.path('bin', 'xdg-open'), '#!/bin/sh\nprintf %s "$1" > "$FORGE_STUDIO_HOME/opened"\n', {
      mode: 0o755,
    })
  }

  /** Writes a workflow whose name is its id; rest is its further YAML. */
  addWorkflow = (id: string, rest: string) =>
    writeFileSync(
      this.path('workflows', `${id}.yaml`),
      `schema_version: 1\nid: ${id}\nname: ${id}\nversion: 1\n${rest}`,
    )

  /** What the desktop was last asked to open. */
  opened = () => readFileSync(this.path('opened'), 'utf8')

  path(...parts: string[]): string {
    return join(this.dir, ...parts)
  }

  start = (binary: string, args: string[], env: Record<string, string>) =>
    spawn(binary, args, { cwd: this.dir, env: { ...this.env, ...env }, stdio: 'ignore' })

  /** Runs the command line on the same folders. */
  cli = (...args: string[]) =>
    execFileSync(SHIPPED, args, { env: this.env, encoding: 'utf8', stdio: 'pipe', maxBuffer: 1 << 28 })

  /** Newest first. */
  jobs = () => JSON.parse(this.cli('history', '--json')) as Pick<HistoryRecord, 'job_id' | 'state' | 'job_dir'>[]

  lastJob = () => JSON.parse(readFileSync(join(this.jobs()[0]!.job_dir, 'job.json'), 'utf8')) as HistoryRecord

  remove = () => rmSync(this.dir, { recursive: true, force: true, maxRetries: 10 })
}
