import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Log, withoutMessage } from '../../src/agent/log.ts';
import { scratch } from '../support/cli.ts';

test('the log keeps what its level allows, in order, up to the last line', async () => {
  const log = new Log(path.join(scratch(), 'logs'));
  log.write('debug', 'hidden');
  log.write('warn', 'first');
  log.level = 'debug';
  log.write('debug', 'second');
  await log.close();
  expect(fs.readFileSync(log.file, 'utf8')).toMatch(/^\S+Z warn first\r?\n\S+Z debug second\r?\n$/);
});

test('it rotates through three files', async () => {
  const log = new Log(scratch());
  const names = () => fs.readdirSync(path.dirname(log.file)).sort();
  for (let line = 0; line < 600; line++) {
    log.write('info', 'x'.repeat(10_000));
    await sleep(2);
  }
  await log.close();
  await expect.poll(names, { timeout: 10_000 }).toEqual(['deskhand.log', 'deskhand1.log', 'deskhand2.log']);
});

test('a folder that cannot be made is no failure', async () => {
  const blocker = path.join(scratch(), 'file');
  fs.writeFileSync(blocker, '');
  const log = new Log(path.join(blocker, 'logs'));
  log.write('error', 'lost');
  await expect(log.close()).resolves.toBeUndefined();
});

test('the log goes on once it can be written again', async () => {
  const blocker = path.join(scratch(), 'logs');
  fs.writeFileSync(blocker, '');
  const log = new Log(blocker);
  log.write('error', 'lost');
  await log.close();
  fs.rmSync(blocker);
  const writeAndRead = () => (log.write('error', 'kept'), fs.readFileSync(log.file, 'utf8'));
  await expect.poll(writeAndRead, { timeout: 10_000 }).toMatch(/^\S+Z error kept/);
  await log.close();
});

test('an error is logged by its place, never by its message', () => {
  const text = withoutMessage(new SyntaxError('Unexpected "hunter2"\n    at hunter2'));
  expect(text).toMatch(/^SyntaxError \n +at .*log\.test\.ts/);
  expect(text).not.toContain('hunter2');
});
