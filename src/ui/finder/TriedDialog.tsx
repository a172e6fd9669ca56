import type { ReactNode } from "react";
import type { Rival } from "../../experiment/recipe/cheaper.ts";
import type { BriefSearch } from "../../experiment/recipe/report.ts";
import { Modal, type DialogProps } from "../widgets/Modal.tsx";
import { RunOffer } from "./RunOffer.tsx";
import { fateOf, labelOf } from "./words.ts";

type Props = DialogProps & { readonly search: BriefSearch; readonly rivals?: readonly Rival[] };

export function TriedDialog({ search, rivals = [], onClose }: Props): ReactNode {
  return (
    <Modal title="What was tried" onClose={onClose}>
      <ol className="tried" aria-label="Tries">
        {search.attempts.map(({ run, reason, outcome: { status, message, warnings } }, i) => (
          <li key={i}>
            <p className="why">{reason}</p>
            <p>
              <strong className={status === "converged" ? undefined : "failed"}>
                {status === "converged" ? "✓" : "✗"} {labelOf(run)}
              </strong>
            </p>
            <p>
              {[message, ...warnings.map((warning) => warning.message)].join(" ")} <RunOffer run={run} />
            </p>
          </li>
        ))}
      </ol>
      {rivals.length > 0 && (
        <>
          <h3 className="heading">Then, for a cheaper run</h3>
          <ul className="tried rivals" aria-label="Rivals">
            {rivals.map((rival, i) => (
              <li key={i}>
                {rival.isOffered ? <strong>{labelOf(rival.run)}</strong> : labelOf(rival.run)}
                <p className={rival.isOffered ? undefined : "why"}>
                  {fateOf(rival)} {rival.isOffered && <RunOffer run={rival.run} />}
                </p>
              </li>
            ))}
          </ul>
        </>
      )}
    </Modal>
  );
}
