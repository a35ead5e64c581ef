import { httpApp } from '../support/apps';
import { expect, test } from './support/studio';

const printer = httpApp(
  'printer',
  `(request, response) => {
    const [, word, count] = request.url.split('/');
    for (let line = 1; line <= count; line++) console.log(word, line);
    response.end();
  }`,
);

test("shows the server's lines and an application's output as they come, and filters them", async ({
  launch,
  scratch,
}) => {
  const studio = await launch();
  await studio.drop(scratch.folder('printer', printer));
  await expect(studio.row('printer')).toContainText('Active');
  await studio.click('Log');
  const log = studio.page.getByRole('log');
  await expect(log).toContainText('SPKB0001I');
  await studio.ask('/printer/apple/1');
  await expect(log).toContainText('apple 1');

  await studio.page.getByLabel('Show').selectOption('Server');
  await expect(log).not.toContainText('apple 1');
  await studio.page.getByLabel('Filter').fill('spde0010i');
  await expect(log).toContainText("Deployment of 'printer' version '1.0.0' completed.");
  await expect(log).not.toContainText('SPKB0001I');
});

test('follows a flood of lines until the reader scrolls up', async ({ launch, scratch }) => {
  const studio = await launch();
  const { page } = studio;
  await studio.drop(scratch.folder('printer', printer));
  await expect(studio.row('printer')).toContainText('Active');
  await studio.click('Log');
  await studio.ask('/printer/flood/50000');
  await expect(page.getByText('flood 50000')).toBeInViewport();

  await page.getByRole('log').hover();
  await page.mouse.wheel(0, -3000);
  await expect(page.getByText('flood 50000')).not.toBeInViewport();
  await studio.ask('/printer/later/1');
  await studio.click('Follow new lines');
  await expect(page.getByText('later 1')).toBeInViewport();
});
