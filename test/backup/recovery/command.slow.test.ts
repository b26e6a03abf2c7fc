// `deskhand recover`, as a user runs it on a computer that has only the drive.
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { loadConfig } from '../../../src/config/load.ts';
import { deskhand } from '../../support/cli.ts';
import { unixTest } from '../../support/needs.ts';
import { filesBelow, fixture, read } from '../fixture.ts';

/** Each computer has a user of its own, whose config lies in that user's folder. */
function computers() {
  const w = fixture();
  const computer = (name) => {
    const home = path.join(w.base, name);
    const file = (below) => path.join(home, below);
    const env = { HOME: home, COMPUTERNAME: name, XDG_CONFIG_HOME: '' };
    const run = (...args) => deskhand(file('.deskhand-home'), args, { env });
    return { file, run, config: file('.deskhand-home/config.json') };
  };
  return { w, old: computer('OLDPC'), fresh: computer('NEWPC') };
}

unixTest(
  'one command brings back documents, snippets, included files and settings, and the histories go on',
  () => {
    const { w, old, fresh } = computers();
    w.write(old.file('.deskhand-home/main.yml'), 'imports: ["../lists/_more.yml"]\nmatches: []\n');
    w.write(old.file('lists/_more.yml'), 'matches:\n  - { trigger: ":more", replace: "nested" }\n');
    const typing = {
      include: ['main.yml', w.write(old.file('Documents/team.csv'), 'kr,Kind regards\n')],
      snippets: [{ trigger: 'tyo', replace: 'Thank you' }],
    };
    const text = `// Mine\n${JSON.stringify({ typing, backup: { target: w.target, watch: [old.file('Documents')] } })}`;
    w.write(old.config, text);
    for (const draft of ['draft 1', 'draft 2']) {
      w.write(old.file('Documents/Memo.txt'), draft);
      expect(old.run('backup', old.file('Documents')).stdout).not.toMatch(/config|yml/);
    }
    w.write(old.config, `${text}\n// Edited`);
    old.run('backup', old.file('Documents'));
    fs.rmSync(old.file('.'), { recursive: true });

    expect(fresh.run('recover')).toMatchObject({ status: 2, stderr: expect.stringMatching(/--target/) });
    expect(fresh.run('recover', '--target', w.target, '--list').stdout).toMatch(/OLDPC .* 2 .* yes/);
    expect(fresh.run('recover', '--target', w.target)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/Would bring back 2 documents[^]*Add --yes/),
    });
    expect(filesBelow(fresh.file('.'))).toEqual([]);

    expect(fresh.run('recover', '--target', w.target, '--yes')).toMatchObject({ status: 0, stderr: '' });
    expect(fresh.run('try', 'tyo kr :more').stdout).toBe('Thank you Kind regards nested\n');
    expect(read(fresh.config)).toMatch(/^\/\/ Mine/);
    expect(loadConfig(fresh.config).backup).toMatchObject({
      target: w.target,
      watch: [fresh.file('Documents')],
    });
    w.write(fresh.file('Documents/Memo.txt'), 'draft 3');
    expect(fresh.run('backup', fresh.file('Documents')).stdout).toMatch(/\(version 3\)\n.*1 file unchanged/);
    expect(JSON.parse(fresh.run('history', fresh.config, '--json').stdout)).toHaveLength(3);
    expect(filesBelow(w.target).filter((name) => /\.(csv|yml)$/.test(name))).toHaveLength(4);
  },
);

unixTest('on the computer that made the backups, it says that nothing was missing', () => {
  const { w, old } = computers();
  w.write(old.file('Documents/Memo.txt'), 'draft');
  old.run('backup', old.file('Documents'), '--target', w.target);
  expect(old.run('recover', '--target', w.target, '--yes').stdout).toContain(
    'Nothing was brought back from OLDPC. 1 document is here already.',
  );
});

unixTest('the snippets and settings that are here stay, and the others are added', () => {
  const { w, old, fresh } = computers();
  const snippets = [
    { trigger: 'tyo', replace: 'Thank you' },
    { trigger: 'kr', replace: 'old regards' },
  ];
  w.write(
    old.config,
    JSON.stringify({
      typing: { snippets },
      notifications: false,
      logLevel: 'warn',
      backup: { target: w.target, exclude: ['*.iso'] },
    }),
  );
  old.run('backup', w.write('a.txt', 'a'));
  fresh.run('snippet', 'add', 'kr', 'new regards');
  w.write(fresh.config, read(fresh.config).replace(/\}\s*$/, '"logLevel": "debug" }'));

  const { stdout } = fresh.run('recover', '--target', w.target, '--yes');
  expect(stdout).toMatch(/These stay as they are here: logLevel, the snippet kr\./);
  expect(loadConfig(fresh.config)).toMatchObject({
    notifications: false,
    logLevel: 'debug',
    backup: { target: w.target, exclude: ['*.iso'] },
    typing: { snippets: [{ replace: 'new regards' }, { replace: 'Thank you' }] },
  });
});
