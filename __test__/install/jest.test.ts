// The package under Jest, which runs it in a realm apart from Node's and the addon's.

import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { output } from '../../scripts/lib/shell.mjs'
import { Project } from '../support/project'
import { userEnv } from './consumer-checks'

test("jest/ passes in Jest's node and jsdom environments", () => {
  const project = new Project()
  onTestFinished(() => project.remove())
  cpSync(join(import.meta.dirname, 'jest'), project.folder, { recursive: true })
  const pack = ['pack', '--ignore-scripts', '--silent', '--pack-destination', project.folder]
  const tarball = output('npm', pack, { env: userEnv }).split('\n').at(-1)
  const quickly = ['--prefer-offline', '--ignore-scripts', '--no-audit', '--no-fund']
  project.run('npm', ['install', ...quickly, `./${tarball}`], userEnv)

  // One process for both, so that the addon is loaded once and serves two realms.
  const report = JSON.parse(project.node('node_modules/jest/bin/jest.js', '--runInBand', '--json'))
  expect(report).toMatchObject({ numPassedTestSuites: 2, numFailedTests: 0, numPendingTests: 0 })
})
