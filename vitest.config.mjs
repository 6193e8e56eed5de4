import { defineConfig } from 'vitest/config'

const project = (name, options) => ({
  test: {
    name,
    // Tests import 'ferromap', the built package, and Node loads it as it would for a user.
    server: { deps: { external: [/dist[\\/](index|adapters[\\/].*)\.js$/] } },
    execArgv: ['--expose-gc'],
    ...options,
  },
})

export default defineConfig({
  test: {
    // The default spares one core, which is half of a small CI machine.
    maxWorkers: '100%',
    projects: [
      project('unit', {
        include: ['__test__/**/*.test.ts'],
        exclude: ['__test__/scale/**', '__test__/install/**', '__test__/released/**'],
        // A process for each file would add a quarter to the time.
        isolate: false,
        testTimeout: 120_000,
      }),
      project('scale', {
        include: ['__test__/scale/**/*.test.ts'],
        fileParallelism: false,
        testTimeout: 900_000,
      }),
      project('released', {
        include: ['__test__/released/**/*.test.ts'],
        globalSetup: '__test__/released/builds.mjs',
        testTimeout: 120_000,
      }),
      project('install', {
        include: ['__test__/install/**/*.test.ts'],
        testTimeout: 300_000,
        hookTimeout: 900_000,
      }),
    ],
  },
})
