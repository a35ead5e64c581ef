import { existsSync } from 'node:fs';
import { failure } from '../../api/failure';
import type { WebDescriptor } from '../../api/web-descriptor';
import { FolderContents } from '../../artifacts/contents/folder-contents';
import type { ReadContext } from '../../artifacts/limits';
import { NO_DESCRIPTOR, readWebXml, whyOnlyTomcat, withDefaults } from '../../artifacts/web-xml';
import { StaticFiles } from '../../container/site/static-files';
import type { Realm } from '../../realm/realm';

/** Serves WARs that have no code, by the default web.xml and their own. */
export class StaticWars {
  constructor(
    /** The folder that may hold the default web.xml. */
    private readonly configFolder: string,
    private readonly realm: Realm,
  ) {}

  async descriptorOf(root: string, context: ReadContext): Promise<WebDescriptor> {
    const { configFolder: location } = this;
    const defaults = existsSync(location)
      ? await readWebXml(new FolderContents(location, context), { ...context, location }, 'web.xml')
      : NO_DESCRIPTOR;
    return withDefaults(await readWebXml(new FolderContents(root, context), context), defaults);
  }

  /** Throws if the descriptor asks for more than static files. */
  open(root: string, descriptor: WebDescriptor, { location }: ReadContext): Promise<StaticFiles> {
    const reason = whyOnlyTomcat(descriptor);
    if (reason)
      throw failure(
        'SPDE3005E',
        { descriptor: 'web.xml, or the default one,', location },
        { reason: `${reason} A bundle with no Java code can't honour that.` },
      );
    return StaticFiles.open(root, { descriptor, realm: this.realm });
  }
}
