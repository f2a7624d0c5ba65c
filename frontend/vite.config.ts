import react from '@vitejs/plugin-react'
import type { Plugin } from 'vite'
import { defineConfig } from 'vitest/config'

// The page loads nothing remote and runs no inline script. CodeMirror and Radix add style elements,
// and NiiVue's font is a data URL.
const policy = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
].join('; ')

const shipping: Plugin = {
  name: 'shipping',
  apply: 'build',
  transformIndexHtml: () => [
    { tag: 'meta', attrs: { 'http-equiv': 'Content-Security-Policy', content: policy }, injectTo: 'head-prepend' },
  ],
  // Go embeds dist, which must therefore exist in a fresh clone; Vite empties it.
  generateBundle() {
    this.emitFile({ type: 'asset', fileName: '.gitkeep', source: '' })
  },
}

const oneWindowAtATime = { fileParallelism: false, testTimeout: 180_000, hookTimeout: 180_000 }

export default defineConfig({
  // Otherwise the dev server answers the asset handler's paths with index.html.
  appType: 'mpa',
  plugins: [react(), shipping],
  build: { target: 'safari16', chunkSizeWarningLimit: 2000, reportCompressedSize: false },
  test: {
    projects: [
      { extends: true, test: { name: 'unit', include: ['src/**/*.test.{ts,tsx}'], testTimeout: 60_000 } },
      { test: { name: 'e2e', include: ['e2e/*.test.ts'], ...oneWindowAtATime } },
      { test: { name: 'bench', include: ['e2e/*.measure.ts'], ...oneWindowAtATime } },
    ],
  },
})
