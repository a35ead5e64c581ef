import type { Effort, Work } from './effort';
import type { Graph, Part, Slot } from './graph';

export function isStarved({ requirement, offers }: Slot): boolean {
  return !requirement.isOptional && !offers.some(({ part }) => part.isViable);
}

/** Rules out what lacks a provider, and whatever then does. Bundles that only need each other stay. */
export function* ruleOutTheHopeless({ parts }: Graph, effort: Effort): Work {
  let count = 0;
  const ruleOut = (part: Part, pending: Part[]): void => {
    if (!part.isViable) return;
    part.ruledOutAt = ++count;
    pending.push(part);
  };
  // A fragment that must be deployed waits on its attachments, which are not offers of theirs.
  const lastly = parts.filter(({ bundle, host }) => bundle.host && host.bundle === bundle);
  for (const part of [...parts, ...lastly]) {
    const pending: Part[] = [];
    if (part.expansion?.obstacles.length || part.slots.some(isStarved)) ruleOut(part, pending);
    for (const lost of pending) {
      const takers = lost.offers.flatMap((offer) => offer.takers);
      for (const fragment of lost.fragments) ruleOut(fragment, pending);
      for (const slot of takers) if (isStarved(slot)) ruleOut(slot.part, pending);
      if (effort.spend(1 + takers.length)) yield;
    }
  }
}
