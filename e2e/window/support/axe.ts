import type { Page } from '@playwright/test';
import axe from 'axe-core';

/** Checks the page as it is now, in both themes, and leaves it in the light one. */
export async function seriousFindingsIn(page: Page) {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
  const findings: string[] = [];
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme });
    // Only contrast differs between the themes.
    const options = colorScheme === 'dark' ? { runOnly: ['color-contrast'] } : {};
    const { violations } = await page.evaluate(
      (each) => (window as unknown as { axe: typeof axe }).axe.run(each),
      options,
    );
    for (const { id, impact, nodes } of violations)
      if (impact === 'serious' || impact === 'critical')
        findings.push(`${colorScheme}: ${id} at ${nodes[0]!.html.slice(0, 120)}`);
  }
  return findings;
}
