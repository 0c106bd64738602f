// Waiting for the disk is most of a commit's cost, so writes that arrive together share one.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Unavailable } from '../http/unavailable.js';
import { databaseUnavailable } from './database.js';

const MAX_GROUP_ROWS = 1000;
const MAX_GATHER_MS = 10;
const MAX_WAITING_ROWS = 10_000;

interface Waiting<Write> {
  write: Write;
  rows: number;
  resolve: () => void;
  reject: (error: unknown) => void;
}

/** Makes a function that settles when its write has been committed, or has failed. */
export function groupCommits<Write>(
  commit: (writes: Write[]) => Promise<void>,
): (write: Write, rows: number) => Promise<void> {
  const backlog: Waiting<Write>[] = [];
  let waitingRows = 0;
  let isDraining = false;

  function take(maxRows: number): Waiting<Write>[] {
    let count = 0;
    let taken = 0;
    for (const { rows } of backlog) {
      if (taken >= maxRows) break;
      taken += rows;
      count++;
    }
    waitingRows -= taken;
    return backlog.splice(0, count);
  }

  /** Rejects only if the database is unavailable. */
  async function settle(group: Waiting<Write>[]): Promise<void> {
    try {
      await commit(group.map(({ write }) => write));
      for (const { resolve } of group) resolve();
    } catch (error) {
      if (error instanceof Unavailable) throw error;
      if (group.length === 1) {
        group[0]?.reject(error);
        return;
      }
      // Halving finds a bad write in few commits, and lets the others through.
      const half = group.length >> 1;
      await settle(group.slice(0, half));
      await settle(group.slice(half));
    }
  }

  /** Node accepts one new connection in a turn of its event loop, and reads it in the next. */
  async function gather(): Promise<void> {
    const deadline = performance.now() + MAX_GATHER_MS;
    let gathered = 0;
    while (backlog.length > gathered && performance.now() < deadline) {
      gathered = backlog.length;
      await nextTurn();
      await nextTurn();
    }
  }

  async function drain(): Promise<void> {
    isDraining = true;
    while (backlog.length) {
      await gather();
      const group = take(MAX_GROUP_ROWS);
      await settle(group).catch((error: unknown) => {
        // Those behind would only wait as long again for the same answer.
        for (const { reject } of [...group, ...take(Infinity)]) reject(error);
      });
    }
    isDraining = false;
  }

  return (write, rows) =>
    new Promise((resolve, reject) => {
      if (waitingRows >= MAX_WAITING_ROWS)
        throw databaseUnavailable('too many writes are waiting.');
      backlog.push({ write, rows, resolve, reject });
      waitingRows += rows;
      if (!isDraining) void drain();
    });
}
