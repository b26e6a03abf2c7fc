// Starting and stopping the agent from another process.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import net from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { isRunning } from '../../base/files.ts';
import type { Paths } from '../../base/app-paths.ts';
import { LoadError } from '../../windows/win32.ts';
import { LAUNCHER } from '../installation.ts';
import { randomPipe, readAddress, readLine, withdrawAddress } from './protocol.ts';
import { AgentNotAnswering, askAgent } from './client.ts';

const START_TIMEOUT_MS = 120_000;
const STOP_TIMEOUT_MS = 15_000;
const POLL_MS = 25;

/** What a starting agent tells the command that waits for it. */
export type StartReport = { pid: number } | { taken: true } | { error: string; exitCode: number };

/** Node reports a missing program by an event, but throws for one that a policy or an antivirus program blocks. */
async function startLauncher(args: string[]): Promise<ChildProcess> {
  try {
    const launcher = spawn(LAUNCHER, [process.execPath, ...args], { detached: true, stdio: 'ignore' });
    await once(launcher, 'spawn');
    launcher.unref();
    return launcher;
  } catch (cause) {
    throw new LoadError(LAUNCHER, cause);
  }
}

async function launch(paths: Paths): Promise<StartReport> {
  const pipe = randomPipe();
  const server = net.createServer();
  await once(server.listen(pipe), 'listening');
  const home = process.env.DESKHAND_HOME ? ['--home', paths.stateDir] : [];
  const failure = (what: string): StartReport => ({
    error: `Deskhand ${what}. Its log is in ${paths.logDir}.`,
    exitCode: 1,
  });
  const done = new AbortController();
  try {
    const launcher = await startLauncher([...home, '--report', pipe]);
    return await Promise.race([
      once(server, 'connection').then(async ([socket]: net.Socket[]) => {
        const report = await readLine(socket!, 1 << 16).catch(() => failure('ended while starting'));
        socket!.destroy();
        return report as StartReport;
      }),
      once(launcher, 'exit').then(() => failure('ended while starting')),
      sleep(START_TIMEOUT_MS, failure('has not come up'), { signal: done.signal }),
    ]);
  } finally {
    done.abort();
    server.close();
  }
}

/** Returns once the hook is live. */
export async function startAgent(paths: Paths): Promise<{ pid: number; started: boolean }> {
  for (const deadline = Date.now() + START_TIMEOUT_MS; Date.now() < deadline; await sleep(10 * POLL_MS)) {
    const running = await askAgent<{ pid: number }>(paths.stateDir, 'status');
    if (running) return { pid: running.result.pid, started: false };
    const report = await launch(paths);
    if ('pid' in report) return { pid: report.pid, started: true };
    if ('error' in report) throw Object.assign(new Error(report.error), { exitCode: report.exitCode });
    // Another agent is just starting, or just stopping.
  }
  throw new Error(
    'Another copy of Deskhand is running and does not answer. End its node.exe in Task Manager.',
  );
}

async function hasEnded(pid: number): Promise<boolean> {
  for (const deadline = Date.now() + STOP_TIMEOUT_MS; isRunning(pid); await sleep(POLL_MS)) {
    if (Date.now() > deadline) return false;
  }
  return true;
}

/** Returns once the process is gone, and says whether there was one. One that hangs is ended by force. */
export async function stopAgent(paths: Paths): Promise<boolean> {
  const pid = readAddress(paths.stateDir)?.pid;
  if (pid === undefined) return false;
  let hung = false;
  const answer = await askAgent(paths.stateDir, 'stop').catch((error: unknown) => {
    if (!(error instanceof AgentNotAnswering)) throw error;
    hung = true;
  });
  if (answer && (await hasEnded(pid))) return true;
  withdrawAddress(paths.stateDir);
  if (!answer && !hung) return false;
  process.kill(pid);
  await hasEnded(pid);
  return true;
}
