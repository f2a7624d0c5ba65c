// The shipped binary in its own window, seen through WebKit's inspector and moved with xdotool.
import type { ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import WebSocket from 'ws'
import type { Display } from './display'
import { SHIPPED, type Home } from './home'
import { freePort, stop, until } from './process'

interface Reply {
  id: number
  result?: { result: { value?: unknown; objectId?: string; description?: string }; wasThrown?: boolean }
  error?: { message: string }
}

export class ShippedApp {
  private calls = 0
  private target = ''
  private readonly waiting = new Map<number, (reply: Reply) => void>()
  window = ''

  private constructor(
    readonly process: ChildProcess,
    private readonly display: Display,
    private readonly socket: WebSocket,
  ) {
    socket.on('message', (data) => {
      const { method, params } = JSON.parse(String(data))
      if (method === 'Target.targetCreated' && params.targetInfo.type === 'page')
        this.target = params.targetInfo.targetId
      if (method !== 'Target.dispatchMessageFromTarget') return
      const reply = JSON.parse(params.message) as Reply
      this.waiting.get(reply.id)?.(reply)
      this.waiting.delete(reply.id)
    })
  }

  /** Looking for the window takes processor time, so a benchmark first leaves it alone for a while. */
  static async start(home: Home, display: Display, args: string[] = [], aloneMs = 0): Promise<ShippedApp> {
    const address = `127.0.0.1:${await freePort()}`
    const process = home.start(SHIPPED, args, { DISPLAY: display.name, WEBKIT_INSPECTOR_HTTP_SERVER: address })
    try {
      await sleep(aloneMs)
      const window = await until('the window', () => display.find('^FORGE Studio$'))
      const path = await until(
        'the inspector',
        async () => /\/socket\/\d+\/\d+\/WebPage/.exec(await (await fetch(`http://${address}/`)).text())?.[0],
      )
      const app = new ShippedApp(process, display, new WebSocket(`ws://${address}${path}`))
      await once(app.socket, 'open')
      await until('the page', () => app.target)
      app.window = window
      await app.see('Setup')
      return app
    } catch (error) {
      await stop(process, 'SIGKILL')
      throw error
    }
  }

  private async call(method: string, params: object) {
    const id = ++this.calls
    const message = JSON.stringify({ id, method, params })
    this.socket.send(
      JSON.stringify({ id, method: 'Target.sendMessageToTarget', params: { targetId: this.target, message } }),
    )
    const { result, error } = await new Promise<Reply>((resolve) => this.waiting.set(id, resolve))
    if (!result || result.wasThrown) throw new Error(error?.message ?? JSON.stringify(result))
    return result.result
  }

  /** Runs a function, which may use nothing from around it, in the page. */
  async evaluate<A extends unknown[], T>(work: (...args: A) => T, ...args: A): Promise<Awaited<T>> {
    const { objectId } = await this.call('Runtime.evaluate', {
      expression: `(async () => (${work})(...${JSON.stringify(args)}))()`,
    })
    return (await this.call('Runtime.awaitPromise', { promiseObjectId: objectId, returnByValue: true }))
      .value as Awaited<T>
  }

  see = (text: string) =>
    until(`"${text}"`, () => this.evaluate((text) => document.body.innerText.includes(text), text))

  /** Where the page lies in the window: below the menu bar. */
  private async pageTop(): Promise<number> {
    const height = Number(
      /HEIGHT=(\d+)/.exec(await this.display.run('xdotool', 'getwindowgeometry', '--shell', this.window))![1],
    )
    return height - (await this.evaluate(() => innerHeight))
  }

  /** Clicks, with the real pointer, the last enabled button or label whose name starts so. */
  async click(name: string): Promise<void> {
    const [x, y] = await until(`the button "${name}"`, () =>
      this.evaluate((name) => {
        const buttons = [...document.querySelectorAll<HTMLElement>('button:enabled, label, summary')]
        const button = buttons.findLast((button) =>
          (button.getAttribute('aria-label') ?? button.innerText).trim().startsWith(name),
        )
        button?.scrollIntoView({ block: 'nearest' })
        const box = button?.getBoundingClientRect()
        return box && [box.x + box.width / 2, box.y + box.height / 2].map(Math.round)
      }, name),
    )
    await this.display.run('xdotool', 'mousemove', '--window', this.window, x!, y! + (await this.pageTop()), 'click', 1)
  }

  keys = (...keys: string[]) => this.display.keys(this.window, ...keys)

  /** The mean brightness, from 0 to 1, that the X server shows in a part of the viewer, given in fractions. */
  async brightness(left = 0, top = 0, width = 1, height = 1): Promise<number> {
    const box = await this.evaluate(
      () => document.querySelector('.screen canvas')!.getBoundingClientRect().toJSON() as DOMRect,
    )
    const [w, h, x, y] = [
      box.width * width,
      box.height * height,
      box.x + box.width * left,
      box.y + box.height * top + (await this.pageTop()),
    ].map(Math.round)
    return Number(
      await this.display.run(
        'import',
        '-window',
        this.window,
        '-crop',
        `${w}x${h}+${x}+${y}`,
        '-format',
        '%[fx:mean]',
        'info:',
      ),
    )
  }

  async stop(): Promise<void> {
    this.socket.terminate()
    await stop(this.process, 'SIGKILL')
  }
}
