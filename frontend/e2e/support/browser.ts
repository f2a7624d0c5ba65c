// The app with its real bindings, and its page in Chromium.
import axe from 'axe-core'
import { execFileSync, type ChildProcess } from 'node:child_process'
import { chromium, type Browser, type Locator, type Page } from 'playwright-core'
import { afterAll, afterEach, beforeAll, expect } from 'vitest'
import { Display } from './display'
import { Home, inRepository } from './home'
import { freePort, PATIENCE_MS, stop, until } from './process'

const BUILT = inRepository('frontend/node_modules/.e2e')

const CHROMIUM_FLAGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  '--enable-unsafe-swiftshader',
  '--enable-precise-memory-info',
]

export class App {
  page!: Page
  home!: Home
  display!: Display
  private browser!: Browser
  private process!: ChildProcess
  /** Uncaught errors of the page, and what its security policy refused. */
  private faults: string[] = []

  /** One app for the tests of a file, which run in order and leave no fault behind. */
  static forThisFile(prepare?: (home: Home) => Promise<void>): App {
    const app = new App()
    beforeAll(async () => {
      app.home = new Home()
      await prepare?.(app.home)
      app.display = await Display.start()
      const executablePath = process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim()
      app.browser = await chromium.launch({ executablePath, args: CHROMIUM_FLAGS })
      await app.start()
    })
    afterEach(async ({ task }) => {
      if (task.result?.state === 'fail')
        await app.page.screenshot({ path: `${BUILT}/failed/${task.name.replace(/\W+/g, '-')}.png` })
      expect(app.faults.splice(0)).toEqual([])
    })
    afterAll(async () => {
      await app.browser?.close()
      if (app.process) await stop(app.process, 'SIGKILL')
      await app.display?.stop()
      app.home.remove()
    })
    return app
  }

  private async start(): Promise<void> {
    const address = `127.0.0.1:${await freePort()}`
    this.process = this.home.start(`${BUILT}/forge-studio`, [], {
      DISPLAY: this.display.name,
      devserver: address,
      assetdir: `${BUILT}/site`,
    })
    await until('the app to serve its page', async () => (await fetch(`http://${address}/page/`)).ok)
    this.page = await this.browser.newPage({
      viewport: { width: 1024, height: 700 },
      colorScheme: 'dark',
      reducedMotion: 'reduce',
    })
    this.page.setDefaultTimeout(PATIENCE_MS)
    this.page.on(
      'pageerror',
      (error) => error.stack?.includes('/wails/ipc.js') || this.faults.push(String(error.stack)),
    )
    this.page.on(
      'console',
      (message) => message.text().includes('Content Security Policy') && this.faults.push(message.text()),
    )
    await this.page.goto(`http://${address}/page/`)
    await this.page.locator('[role=tablist]').waitFor()
  }

  /** As after a power cut. */
  async killAndRestart(): Promise<void> {
    await this.page.close()
    await stop(this.process, 'SIGKILL')
    await this.start()
  }

  button = (name: string | RegExp, within: Page | Locator = this.page) =>
    within.getByRole('button', { name, exact: true })

  click = (name: string | RegExp, within?: Locator) => this.button(name, within).click()

  see = (text: string | RegExp, within: Page | Locator = this.page) => within.getByText(text).first().waitFor()

  region = (name: string) => this.page.getByRole('region', { name, exact: true })

  get dialog(): Locator {
    return this.page.getByRole('dialog')
  }

  tab = (name: string) => this.page.getByRole('tab', { name }).click()

  onTab = (name: string) => this.page.getByRole('tab', { name, selected: true }).waitFor()

  jobIs = (state: string) => this.see(state, this.page.locator('.job-pill'))

  /** Sends the message by which the native window reports a drop. */
  drop = (...paths: string[]) =>
    this.page.evaluate(
      (message) => (window as unknown as { WailsInvoke(message: string): void }).WailsInvoke(message),
      `DD:0:0:${paths.join('\n')}`,
    )

  /** Presses a button that opens a file dialog, and answers it. */
  async choose(button: string, path: string): Promise<void> {
    await this.click(button)
    await this.display.answerDialog(path)
  }

  /** Presses a button, and waits until the desktop is asked to open this path. */
  async opens(button: string, path: string): Promise<void> {
    await this.click(button)
    await until(`${path} to be opened`, () => this.home.opened() === path)
  }

  chooseWorkflow = (name: string) => this.page.getByRole('radio', { name: new RegExp(`^${name}`) }).check()

  async setUp(scan: string, workflow: string): Promise<void> {
    await this.tab('Settings')
    await this.drop(scan)
    await this.chooseWorkflow(workflow)
  }

  /** Presses Run, and waits until the new job is in this state. */
  async run(state: string): Promise<void> {
    const last = await this.page.evaluate(async () => (await window.go.bridge.API.ActiveJob())?.job_id)
    await this.click('Run')
    await this.page.locator(`.job-pill:not([data-job="${last}"])`).waitFor()
    await this.jobIs(state)
  }

  /** Waits until the viewer shows the image with this name, and more than a black screen. */
  async seeImage(name: string): Promise<void> {
    await this.see(name, this.region('Base image'))
    await until('pixels in the viewer', async () => {
      const input = await this.page.locator('.screen canvas').screenshot()
      return Number(execFileSync('convert', ['png:-', '-format', '%[fx:mean]', 'info:'], { input })) > 0.03
    })
  }

  /** axe finds nothing serious in either theme, and nothing sticks out of the smallest window. */
  async audit(): Promise<void> {
    if (!(await this.page.evaluate('window.axe !== undefined'))) await this.page.evaluate(axe.source)
    for (const colorScheme of ['light', 'dark'] as const) {
      await this.page.emulateMedia({ colorScheme })
      await this.page.locator(`html[data-theme=${colorScheme}]`).waitFor()
      const { violations } = await this.page.evaluate<axe.AxeResults>(
        "axe.run({ resultTypes: ['violations'], preload: false })",
      )
      const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')
      expect(serious.map(({ id, nodes }) => [colorScheme, id, nodes[0]?.html, nodes[0]?.failureSummary])).toEqual([])
    }
    const overflowing = await this.page.evaluate(() =>
      [...document.querySelectorAll('.topbar, .toolbar, .card, .sidebar, .scroll')]
        .filter((box) => box.scrollWidth > box.clientWidth + 1)
        .map((box) => box.className),
    )
    expect(overflowing).toEqual([])
  }
}
