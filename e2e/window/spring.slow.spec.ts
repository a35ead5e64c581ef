import { lacksProgram } from '../support/machine';
import { consuming, publishing, springBundle } from '../support/spring';
import { expect, test } from './support/studio';

test('the Spring example runs from the empty window, and a card names the service that a context waits for', async ({
  launch,
  scratch,
}) => {
  test.skip(lacksProgram('java'), 'java is not on the PATH');
  test.setTimeout(300_000);
  const studio = await launch();
  await studio.click(/^Ferry/);
  await expect(studio.row('ferry').first()).toContainText('Active', { timeout: 240_000 });
  expect((await studio.ask('/ferry/')).text).toContain('Free seats: 12');

  await studio.drop(await scratch.zip('user.jar', springBundle('user', consuming())));
  await expect(studio.page.getByRole('region', { name: 'Deploying user.jar' })).toContainText(
    "user waits for the service 'java.lang.CharSequence'",
  );
  await studio.drop(await scratch.zip('maker.jar', springBundle('maker', publishing('tea'))));
  await expect(studio.row('user')).toContainText('Active');
});
