// Builds what the tests in this folder run: the page, the shipped binary, and one that serves its page to a browser.
import { execFileSync } from 'node:child_process'
import { cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { build } from 'vite'

const built = 'node_modules/.e2e'
const run = (program, ...args) => execFileSync(program, args, { cwd: '..', stdio: 'inherit' })

await build({ logLevel: 'warn' })
run('sh', 'build/desktop.sh', 'build/bin/forge-studio')
run('go', 'build', '-tags', 'dev,webkit2_41', '-ldflags', '-s -w', '-o', `frontend/${built}/forge-studio`, '.')

// That binary opens its own window too. It gets an empty page, so that only the browser's page acts.
for (const old of ['site', 'failed']) rmSync(`${built}/${old}`, { recursive: true, force: true })
mkdirSync(`${built}/site/page`, { recursive: true })
cpSync('dist/assets', `${built}/site/assets`, { recursive: true })
cpSync('dist/index.html', `${built}/site/page/index.html`)
writeFileSync(`${built}/site/index.html`, '<!doctype html><title>FORGE Studio</title>')
