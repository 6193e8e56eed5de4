// Builds the addon and the facade. `--js` builds the facade alone.
import { execSync } from 'node:child_process'
import { existsSync, renameSync } from 'node:fs'

const run = (command) => execSync(command, { stdio: 'inherit' })

if (!existsSync('node_modules')) run('npm ci')
if (!process.argv.includes('--js')) {
  run('npx napi build --release --platform --no-js -p ferromap-node -o dist --dts bindings.d.ts')
  renameSync('dist/bindings.d.ts', 'src/addon/bindings.d.ts')
}
run('npx tsdown')
renameSync('dist/index.d.ts', 'index.d.ts')
