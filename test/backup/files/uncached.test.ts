import { createHash, randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { uncachedHash } from '../../../src/backup/files/uncached.ts';
import { scratch } from '../../support/cli.ts';

// With memory that is not aligned, the read is refused and the read-back quietly comes from the cache.
test.each([0, 1, 65_536, 3_000_001, 5 << 20])('a file of %i bytes is read past the cache', async (size) => {
  const [file, content] = [path.join(scratch(), 'copy'), randomBytes(size)];
  fs.writeFileSync(file, content, { flush: true });
  expect(await uncachedHash(file, size)).toBe(createHash('sha256').update(content).digest('hex'));
});
