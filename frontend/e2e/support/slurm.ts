import { execFileSync, spawn, type ChildProcess } from 'node:child_process'
import { chmodSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { hostname, tmpdir, userInfo } from 'node:os'
import { join } from 'node:path'
import { inRepository } from './home'
import { freePort, stop, until } from './process'

/** A real Slurm of one node, on loopback. */
export class Cluster {
  private readonly dir = mkdtempSync(join(tmpdir(), 'slurm'))
  private readonly daemons: ChildProcess[] = []
  /** Leads Slurm's commands to this cluster. */
  readonly env = { SLURM_CONF: join(this.dir, 'slurm.conf') }

  async start(): Promise<void> {
    const { dir } = this
    const words: Record<string, string | number> = {
      DIR: dir,
      HOST: hostname().split('.')[0]!,
      USER: userInfo().username,
      CONTROLLER_PORT: await freePort(),
      NODE_PORT: await freePort(),
      ARRAY: 100,
    }
    const template = readFileSync(inRepository('acceptance/testdata/slurm.conf'), 'utf8')
    writeFileSync(
      this.env.SLURM_CONF,
      template.replace(/@([A-Z_]+)/g, (_, word: string) => String(words[word])),
    )
    chmodSync(dir, 0o755)
    this.run('/usr/sbin/mungekey', '--create', `--keyfile=${dir}/key`)
    const files = [
      `--key-file=${dir}/key`,
      `--socket=${dir}/socket`,
      `--pid-file=${dir}/pid`,
      `--seed-file=${dir}/seed`,
    ]
    this.daemon('munged', '--foreground', '--force', ...files)
    await until('munged', () => existsSync(`${dir}/socket`))
    this.daemon('slurmctld', '-D')
    this.daemon('slurmd', '-D', '-N', String(words.HOST))
    await until('the node', () => this.run('sinfo', '--noheader', '--format=%T') === 'idle')
  }

  private daemon(name: string, ...args: string[]): void {
    this.daemons.unshift(spawn(`/usr/sbin/${name}`, args, { env: { ...process.env, ...this.env }, stdio: 'ignore' }))
  }

  run = (program: string, ...args: string[]) =>
    execFileSync(program, args, { env: { ...process.env, ...this.env }, encoding: 'utf8', stdio: 'pipe' }).trim()

  async stop(): Promise<void> {
    try {
      this.run('scancel', '--partition=test')
      await until('an empty cluster', () => this.run('squeue', '--noheader') === '')
    } finally {
      for (const daemon of this.daemons) await stop(daemon, 'SIGTERM')
      rmSync(this.dir, { recursive: true, force: true })
    }
  }
}
