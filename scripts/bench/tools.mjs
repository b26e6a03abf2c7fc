// The backup tools, run natively. Each gives the work that is timed; what it does before that is not.
import fs from 'node:fs';
import path from 'node:path';
import { cache, root } from '../lib/project.mjs';
import { run } from '../lib/run.mjs';
import { linuxNode } from '../lib/windows-runtime.mjs';

const NODE = await linuxNode();
const REPORT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

function deskhand(args, folder, nodeFlags = [], options = {}) {
  const command = [path.join(root, 'dist', 'cli.js'), ...args, '--target', path.join(folder, 'target')];
  const env = { ...process.env, DESKHAND_HOME: path.join(folder, 'home') };
  return run(NODE, [...nodeFlags, ...command], { env, ...options });
}

const resticEnv = (folder) => ({
  ...process.env,
  RESTIC_REPOSITORY: `${folder}/target`,
  RESTIC_CACHE_DIR: `${folder}/home`,
  RESTIC_PASSWORD: 'bench',
});

/** Each restores the backup that `TOOLS` made in `folder`. Deskhand flushes each file itself, and restic does not. */
export const RESTORES = {
  deskhand: (source, folder, output) => deskhand(['restore', source, '--output', output], folder),
  restic(_, folder, output) {
    run('restic', ['restore', 'latest', '--verify', '--quiet', '--target', output], {
      env: resticEnv(folder),
    });
    run('sync', ['--file-system', output]);
  },
};

export const TOOLS = {
  deskhand: (source, folder) => () => deskhand(['backup', source], folder),
  restic(source, folder) {
    const env = resticEnv(folder);
    run('restic', ['init'], { env });
    return () => run('restic', ['backup', '--quiet', source], { env });
  },
  rclone(source, folder) {
    return () => run('rclone', ['copy', '--config', '/dev/null', source, `${folder}/target`]);
  },
};

/** Runs a command of Deskhand's, and gives its peak memory in MB. */
export function peakOfCommand(args, folder) {
  const output = path.join(folder, 'peak');
  const descriptor = fs.openSync(output, 'w');
  deskhand(args, folder, ['--import', REPORT_PEAK], { stdio: ['ignore', 'ignore', descriptor] });
  fs.closeSync(descriptor);
  return Number(fs.readFileSync(output, 'utf8')) / 1024;
}

/**
 * Lends a function that makes empty folders, on the disk that holds the cache. They all go at the end, since for
 * some time after many files are deleted, ext4 is slow to create new ones.
 */
export async function withScratch(work) {
  fs.mkdirSync(cache, { recursive: true });
  const top = fs.mkdtempSync(path.join(cache, 'bench-'));
  try {
    return await work(() => {
      run('sync', []);
      return fs.mkdtempSync(path.join(top, 'run-'));
    });
  } finally {
    fs.rmSync(top, { recursive: true });
  }
}
