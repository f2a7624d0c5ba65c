import { execFile, spawn, type ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import { promisify } from 'node:util'
import { stop, until } from './process'

/** An X server of the test's own, and a hand on its mouse and keyboard. */
export class Display {
  private constructor(
    readonly name: string,
    private readonly server: ChildProcess,
  ) {}

  static async start(): Promise<Display> {
    const args = ['-displayfd', '3', '-screen', '0', '1440x900x24', '-nolisten', 'tcp', '-noreset']
    const server = spawn('Xvfb', args, { stdio: ['ignore', 'ignore', 'ignore', 'pipe'] })
    const [number] = await once(server.stdio[3]!, 'data')
    return new Display(`:${String(number).trim()}`, server)
  }

  async run(program: string, ...args: (string | number)[]): Promise<string> {
    const { stdout } = await promisify(execFile)(program, args.map(String), {
      env: { ...process.env, DISPLAY: this.name },
    })
    return stdout.trim()
  }

  /** The id of the visible window whose title matches, or "". */
  find = (title: string) =>
    this.run('xdotool', 'search', '--limit', 1, '--onlyvisible', '--name', title).catch(() => '')

  /** Without a window manager, nobody else hands out the focus. */
  async keys(window: string, ...keys: string[]): Promise<void> {
    await this.run('xdotool', 'windowfocus', '--sync', window, 'key', ...keys)
  }

  /** Types a path into the file dialog that is opening. A busy dialog drops keys, so this tries until it closes. */
  async answerDialog(path: string): Promise<void> {
    const title = '^(Choose|Save|Export) '
    const dialog = await until('a file dialog', () => this.find(title))
    await until('the dialog to close', async () => {
      if (!(await this.find(title))) return true
      await sleep(500)
      await this.keys(dialog, 'slash', 'ctrl+a')
      await this.run('xdotool', 'type', '--delay', 15, path)
      await sleep(500)
      await this.keys(dialog, 'Return')
      for (let i = 0; i < 50 && (await this.find(title)); i++) await sleep(100)
      return false
    })
  }

  stop = () => stop(this.server, 'SIGTERM')
}
