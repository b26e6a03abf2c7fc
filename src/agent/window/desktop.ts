// What the window needs of Windows and of the agent.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import os from 'node:os';
import { text } from 'node:stream/consumers';
import { plainMessageOf } from '../../backup/problems.ts';
import { expandPath } from '../../backup/target/spec.ts';
import type { Paths } from '../../base/app-paths.ts';
import type { AgentReport, CheckFinding, Desktop } from '../../ui/services.ts';
import { readAutostart, setAutostart } from '../autostart.ts';
import { askAgent } from '../control/client.ts';
import { installedFile } from '../installation.ts';
import { fillKnownFolder } from '../known-folders.ts';
import { openInBrowser, openInNotepad, showInFolder } from '../open-file.ts';
import { kindOfApp } from '../typing/programs/known-apps.ts';

/** The screens show an error's own message, so it is given the window's wording. */
function inPlainWording(cause: unknown): never {
  throw new Error(plainMessageOf(cause), { cause });
}

const openManual = (): Promise<void> => openInBrowser(installedFile('dist/manual/first-day.html'));

/** `doctor` has a window and perhaps a hook of its own, so it runs as another process. Detached, it has no console. */
async function checkComputer(): Promise<CheckFinding[]> {
  const child = spawn(process.execPath, [installedFile('dist/cli.js'), 'doctor', '--json', '--plain'], {
    detached: true,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const [output] = await Promise.all([text(child.stdout), once(child, 'close')]);
  if (!output) throw new Error('The check could not run. Install Deskhand again.');
  return (JSON.parse(output) as { findings: CheckFinding[] }).findings;
}

export const desktopFor = (paths: Paths): Desktop => ({
  configFile: paths.configFile,
  status: async () =>
    (await askAgent<AgentReport>(paths.stateDir, 'status').catch(inPlainWording))?.result ?? null,
  startAgent: async () => (await import('../control/lifecycle.ts')).startAgent(paths).catch(inPlainWording),
  async restartAgent() {
    const { startAgent, stopAgent } = await import('../control/lifecycle.ts');
    await stopAgent(paths).catch(inPlainWording);
    await startAgent(paths).catch(inPlainWording);
  },
  reloadAgent: () => askAgent(paths.stateDir, 'reload'),
  dismissWarnings: async () =>
    new (await import('../../backup/automatic/warnings.ts')).Warnings(paths.stateDir).dismiss(),
  startsAtLogin: () => readAutostart().enabled,
  setStartAtLogin: setAutostart,
  folderOf(written) {
    try {
      return expandPath(fillKnownFolder(written), process.env.COMPUTERNAME || os.hostname());
    } catch {
      return written;
    }
  },
  programs: async () => (await import('../../windows/ui/program-names.ts')).openPrograms(),
  kindOfProgram: (file) => kindOfApp(file, ''),
  checkComputer,
  openManual,
  openInNotepad,
  showInFolder,
  async openWithItsProgram(file) {
    try {
      (await import('../../windows/shell.ts')).openWithItsProgram(file);
    } catch (cause) {
      throw new Error(`Windows has no program that opens ${file}. Open it from the program that you want.`, {
        cause,
      });
    }
  },
});
