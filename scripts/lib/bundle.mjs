// Bundles src and its libraries into a few CommonJS files. Opening a file costs more than parsing a large one,
// so each entry is one file, in which a module that is imported dynamically runs only when it is first used.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { writeManual } from './manual.mjs';
import { root } from './project.mjs';
import { writeWordLists } from './word-lists.mjs';

/** Every file lands flat in dist/, so a sibling is always `new URL('./NAME.js', import.meta.url)`. */
const ENTRIES = {
  cli: 'src/cli/main.ts',
  'cli-all': 'src/cli/main-all.ts',
  'cli-backup': 'src/cli/main-backup.ts',
  'cli-control': 'src/cli/main-control.ts',
  agent: 'src/agent/main.ts',
  'agent-run': 'src/agent/run.ts',
  setup: 'src/agent/setup.ts',
  window: 'src/agent/window/main.ts',
  'window-worker': 'src/agent/window/worker.ts',
  'backup-worker': 'src/agent/backup/worker.ts',
  'target-worker': 'src/agent/backup/target-worker.ts',
  'snippet-worker': 'src/agent/typing/snippet-worker.ts',
};

/** Large libraries that most runs never use. Each gets a file of its own. */
const APART = [
  'archiver',
  'chokidar',
  'chrono-node',
  'cli-progress',
  'csv-parse/sync',
  'diff',
  'picomatch',
  're2js',
  'saxes',
  'ssf',
  'yaml',
  'yauzl',
];

const fileOf = (name) => `lib-${name.replace('/', '-')}`;

const librariesApart = {
  name: 'libraries-apart',
  setup(builder) {
    builder.onResolve({ filter: new RegExp(`^(${APART.join('|')})$`) }, ({ path: name, importer }) =>
      importer.startsWith(path.join(root, 'src'))
        ? { path: `./${fileOf(name)}.js`, external: true }
        : undefined,
    );
  },
};

/**
 * V8 keeps a script's source in memory, at two bytes a character if even one is beyond Latin-1. esbuild escapes those
 * in strings, and with templates lowered, the rest are in regular expressions, where an escape means the same.
 */
export const asAscii = (code) =>
  code.replace(/\\[\0-\x7f]|\\?([^\0-\x7f])/g, (match, unit) =>
    unit ? `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}` : match,
  );

/** Returns esbuild's account of what went in. */
export async function bundle(outdir = path.join(root, 'dist')) {
  rmSync(outdir, { recursive: true, force: true });
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: { ...ENTRIES, ...Object.fromEntries(APART.map((name) => [fileOf(name), name])) },
    outdir,
    bundle: true,
    format: 'cjs',
    platform: 'node',
    target: 'node20.19',
    supported: { 'dynamic-import': false, 'template-literal': false },
    mainFields: ['module', 'main'],
    external: ['koffi'],
    plugins: [librariesApart],
    // Names survive, so that a stack trace in a log is readable.
    minifyWhitespace: true,
    minifySyntax: true,
    define: { 'import.meta.url': 'importMetaUrl', 'process.env.NODE_ENV': '"production"' },
    banner: { js: '"use strict";const importMetaUrl=require("node:url").pathToFileURL(__filename).href;' },
    metafile: true,
    logLevel: 'warning',
  });
  for (const name of Object.keys(metafile.outputs)) {
    const file = path.resolve(root, name);
    writeFileSync(file, asAscii(readFileSync(file, 'utf8')));
  }
  writeFileSync(
    path.join(outdir, 'package.json'),
    '{ "type": "commonjs", "imports": { "#dist/*": "./*" } }\n',
  );
  writeWordLists(outdir);
  writeManual(path.join(outdir, 'manual'));
  return metafile;
}
