// Publishes the tarballs in packed/. The workflow runs this for a tag, and may run it again.

import { join } from 'node:path'
import { planPublication } from './lib/publication.mjs'
import { attempt, fail, root, run } from './lib/shell.mjs'

const { GITHUB_REF_TYPE: refType, GITHUB_REF_NAME: gitTag } = process.env
if (refType !== 'tag') fail('Only the workflow publishes, for a tag. See docs/releasing.md.')

for (const { spec, args } of planPublication(gitTag, join(root, 'packed'))) {
  if (attempt('npm', ['view', spec], { stdio: 'ignore' })) console.log(`${spec} is already out`)
  else run('npm', args)
}
