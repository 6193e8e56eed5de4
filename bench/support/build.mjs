// Which build of ferromap this process measures.

/** The main file of the build that the runner chose, if it chose one. It does for `--release`. */
export const CHOSEN_BUILD = process.env.FERROMAP_BENCH_BUILD

/** What to give `require` to load the build under test. */
export const FERROMAP = CHOSEN_BUILD ?? 'ferromap'

/** The environment of a process that is to measure the build whose main file is `build`. */
export const environmentFor = (build) => ({ ...process.env, FERROMAP_BENCH_BUILD: build })
