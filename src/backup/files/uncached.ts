// Reads a file from the drive itself. An ordinary read after a write comes from the system's cache, and says
// nothing of what the drive has stored. Each such read borrows a slot of one block of aligned memory.
import { createHash, hash as hashAtOnce } from 'node:crypto';
import fs from 'node:fs';
import { codeOf } from '../../base/errors.ts';
import { inPool, yieldToEventLoop } from '../../base/concurrency.ts';
import { withFile } from '../../base/files.ts';

/** Node has no name for libuv's UV_FS_O_DIRECT on Windows, where it means FILE_FLAG_NO_BUFFERING. */
const DIRECT = process.platform === 'win32' ? 0x02000000 : (fs.constants.O_DIRECT as number | undefined);

const PAGE = 64 * 1024;
const LARGE_READ = 16 * PAGE;
/** Smaller files are read in small steps. Many are read at once, and would otherwise fill every slot's memory. */
const [LARGE_FILE, SMALL_READ] = [4 * LARGE_READ, 4 * PAGE];
/** A slot holds two reads, so that one is hashed while the drive delivers the next. */
const SLOT = 2 * LARGE_READ;
const SLOTS = 16;

/** The free slots. Only the reads under way hold them strongly, so an idle agent keeps none. */
let freeSlots: WeakRef<Buffer[]> | undefined;
const waiting: ((slot: Buffer) => void)[] = [];

/** Such reads need aligned memory. V8 gives a resizable buffer whole pages, which cost nothing until they are used. */
function allocate(): Buffer[] {
  const memory = new ArrayBuffer(SLOTS * SLOT, { maxByteLength: SLOTS * SLOT });
  return Array.from({ length: SLOTS }, (_, index) => Buffer.from(memory, index * SLOT, SLOT));
}

/** Gives the part of `buffer` that was filled. */
async function read(fd: number, buffer: Buffer, position: number): Promise<Buffer> {
  const count = await inPool<number>((done) => fs.read(fd, buffer, 0, buffer.length, position, done));
  return buffer.subarray(0, count);
}

/** Hashes an open file in reads of `length` bytes, which go into the slot's two parts in turns. */
async function hashThrough(slot: Buffer, length: number, fd: number): Promise<string> {
  let chunk = await read(fd, slot.subarray(0, length), 0);
  if (chunk.length < length) return hashAtOnce('sha256', chunk);
  const hash = createHash('sha256');
  for (let index = 1; chunk.length === length; index++) {
    await yieldToEventLoop();
    const start = (index % 2) * length;
    const next = read(fd, slot.subarray(start, start + length), index * length);
    hash.update(chunk);
    chunk = await next;
  }
  return hash.update(chunk).digest('hex');
}

/** The SHA-256 of a flushed file of about `size` bytes, as the drive has it. Undefined where that cannot be asked for. */
export async function uncachedHash(file: string, size: number): Promise<string | undefined> {
  if (DIRECT === undefined) return undefined;
  const free = freeSlots?.deref() ?? allocate();
  freeSlots = new WeakRef(free);
  const slot = free.pop() ?? (await new Promise<Buffer>((resolve) => waiting.push(resolve)));
  const length = Math.min(size > LARGE_FILE ? LARGE_READ : SMALL_READ, (Math.floor(size / PAGE) + 1) * PAGE);
  try {
    return await withFile(file, fs.constants.O_RDONLY | DIRECT, (fd) => hashThrough(slot, length, fd));
  } catch (error) {
    if (codeOf(error) === 'EINVAL' || codeOf(error) === 'ENOTSUP') return undefined;
    throw error;
  } finally {
    const next = waiting.shift();
    if (next) next(slot);
    else free.push(slot);
  }
}
