// A fresh clone, but of the working tree, so that uncommitted changes are tested too.

import { cpSync, existsSync } from 'node:fs'
import { join } from 'node:path'
import { output } from '../../scripts/lib/shell.mjs'
import { root } from '../support/project'

/** Makes a git repository in `project`, with one commit, and returns its path. `edit` runs first. */
export function copyOfCheckout(project, edit) {
  const repository = project.path('checkout')
  const listing = output('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'])
  for (const file of listing.split('\0')) {
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(repository, file))
  }
  edit?.(repository)
  const git = (...args) => output('git', args, { cwd: repository })
  git('init')
  git('config', 'user.name', 'test')
  git('config', 'user.email', 'test@example.invalid')
  git('config', 'commit.gpgSign', 'false')
  git('add', '--all')
  git('commit', '--message', 'Copy the checkout')
  return repository
}
