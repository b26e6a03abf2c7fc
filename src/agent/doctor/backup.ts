// `doctor`'s checks of the copy engines and of the backup target.
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { listDrives } from '../../backup/backups.ts';
import { chunksOf, writeVerified } from '../../backup/files/content.ts';
import { joined } from '../../backup/messages.ts';
import type { CopyEngine } from '../../backup/platform.ts';
import { targetsOf } from '../../backup/settings.ts';
import { counted, sizeText } from '../../base/wording.ts';
import type { Paths } from '../../base/app-paths.ts';
import { shellEngines } from '../../windows/files/engines.ts';
import { holdOpen } from '../../windows/files/ntfs.ts';
import type { BackupConfig } from '../backup/service.ts';
import { openBackups, thisPlatform } from '../backup/system.ts';
import { isSystemDrive } from '../system-drive.ts';
import { failed, ok, type Verdict, warning } from './check-result.ts';

const MIN_FREE_BYTES = 200 << 20;
const streamCopy: CopyEngine = {
  name: 'stream',
  copy: async (from, to) => void (await writeVerified(to, chunksOf(from), Date.now())),
};

export const COPY_ENGINES = [...shellEngines, streamCopy];

export async function checkEngine(engine: CopyEngine, folder: string): Promise<Verdict> {
  const [original, copy] = [path.join(folder, 'held.docx'), path.join(folder, 'copy.docx')];
  const content = randomBytes(100_000);
  fs.writeFileSync(original, content);
  using held = holdOpen(original);
  await engine.copy(original, copy).catch(() => {});
  if (fs.existsSync(copy) && fs.readFileSync(copy).equals(content))
    return ok('A file held open was copied exactly.');
  const detail = 'A file held open was not copied.';
  return engine === streamCopy
    ? failed(detail, 'Allow Deskhand in your security software, and check that the system drive has room.')
    : warning(detail, 'Nothing, while the stream copy works: the next engine takes over.');
}

/** Of several targets, the verdict is that of the worst. */
export async function checkTarget(config: BackupConfig, paths: Paths): Promise<Verdict> {
  const targets = targetsOf(config);
  if (targets.length === 0)
    return warning('None is chosen, so nothing is backed up.', {
      message: 'Choose a drive in the tray menu, or set backup.target.',
      plainMessage: 'Choose a drive in Settings, under Backup.',
    });
  const verdicts: Verdict[] = [];
  for (const [index, target] of targets.entries()) {
    const verdict = await checkOneTarget(config, paths, target);
    const place = targets.length > 1 ? `Place ${index + 1} of ${targets.length}:` : '';
    verdicts.push({ ...verdict, detail: joined([place, verdict.detail]) });
  }
  const firstThatIs = (wanted: Verdict['state']): Verdict | undefined =>
    verdicts.find(({ state }) => state === wanted);
  return firstThatIs('failed') ?? firstThatIs('warning') ?? ok(joined(verdicts.map(({ detail }) => detail)));
}

async function checkOneTarget(config: BackupConfig, paths: Paths, target: string): Promise<Verdict> {
  const backups = await openBackups(config, paths, target).catch(() => undefined);
  if (!backups)
    return failed('It is no drive letter, folder or share.', {
      message: 'Correct backup.target; "deskhand history" names the fault.',
      plainMessage: 'Choose another place in Settings, under Backup.',
    });
  const { root } = backups;
  if (root === undefined) {
    const waiting = counted((await backups.waiting()).length, 'version');
    return warning(`It is away, with ${waiting} waiting.`, 'Plug in the drive, or connect to the share.');
  }
  const drive = listDrives(await thisPlatform(), root).find(({ chosen }) => chosen);
  if (!drive) return ok('A share, which can be reached.');
  const detail = `A ${drive.type} drive, ${drive.fileSystem ?? 'unknown file system'}, ${sizeText(drive.freeBytes ?? 0)} free.`;
  if (drive.readOnly || drive.type === 'cdrom')
    return failed(`${detail} It is read-only.`, 'Lift its write protection, or choose another.');
  if ((drive.freeBytes ?? Infinity) < MIN_FREE_BYTES)
    return warning(detail, {
      message: 'Make room on it, or run "deskhand prune".',
      plainMessage: 'Make room on it, or keep fewer older versions in Settings.',
    });
  return isSystemDrive(drive.letter)
    ? warning(
        `${detail} It also holds Windows.`,
        'Choose another drive: when this one fails, the backups go with it.',
      )
    : ok(detail);
}
