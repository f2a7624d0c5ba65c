import type { ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import { createServer, type AddressInfo } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'

/** Long enough for a busy machine; a passing test never waits for it. */
export const PATIENCE_MS = Number(process.env.E2E_PATIENCE_MS ?? 60_000)

/** Asks until the answer is truthy. A probe that throws is asked again. */
export async function until<T>(what: string, probe: () => T | Promise<T>, everyMs = 100): Promise<NonNullable<T>> {
  let cause: unknown
  for (const end = Date.now() + PATIENCE_MS; Date.now() < end; await sleep(everyMs)) {
    try {
      const answer = await probe()
      if (answer) return answer
    } catch (error) {
      cause = error
    }
  }
  throw new Error(`gave up waiting for ${what}`, { cause })
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address() as AddressInfo
  await once(server.close(), 'close')
  return port
}

export const hasEnded = (child: ChildProcess) => child.exitCode !== null || child.signalCode !== null

export async function stop(child: ChildProcess, signal: NodeJS.Signals): Promise<void> {
  if (hasEnded(child)) return
  child.kill(signal)
  await once(child, 'exit')
}
