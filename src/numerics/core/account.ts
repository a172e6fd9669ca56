import { addWork, noWork, type Work } from "../linalg/work.ts";
import type { Workspace } from "../linalg/workspace.ts";
import type { Counter } from "./descriptor.ts";

/** What a set-up has cost, with those that it rests on. It is the same whether or not they were found in a cache. */
export interface Bill {
  readonly work: Work;
  /** What it has made by arithmetic that `work` lacks, such as "coarse matrices". */
  readonly uncounted: Set<string>;
  /** What each of these set-ups held when it ended. Several may rest on the same one. */
  readonly holdings: readonly { readonly bytes: number }[];
}

/** The costs of one set-up, as it goes. */
export class Account {
  /** Its handles. What they keep after it has ended, such as a spectrum for a plot, is no cost of its own. */
  readonly owners: Workspace[] = [];
  private readonly bills: Bill[] = [];

  /** Returns the copy that counts, to which more can be added. */
  add({ work = noWork(), uncounted, holdings = [] }: Partial<Bill>): Bill {
    const bill = { work: { ...work }, uncounted: new Set(uncounted), holdings };
    this.bills.push(bill);
    return bill;
  }

  close(counters: readonly Counter[]): Bill {
    const { bills, owners } = this;
    const own = { bytes: owners.reduce((sum, owner) => sum + owner.ownBytes, 0) };
    return {
      work: bills.reduce((total, { work }) => addWork(total, work), noWork(counters)),
      uncounted: new Set(bills.flatMap(({ uncounted }) => [...uncounted])),
      holdings: [own, ...new Set(bills.flatMap(({ holdings }) => holdings))],
    };
  }
}
