// Preloaded, so that the processes that Node starts go through the launcher of launcher.mjs.

process.execPath = process.env.FERROMAP_LAUNCHER
