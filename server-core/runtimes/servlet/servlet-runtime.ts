import path from 'node:path';
import { z } from 'zod';
import { needsOwnProcess, type RunSettings } from '../../api/run-settings';
import { OLD_SPRING_VERSION_SUFFIX } from '../../artifacts/java/old-spring';
import { whyOnlyTomcat } from '../../artifacts/web-xml';
import type { ApplicationJvms } from '../common/application-jvms';
import { findRoot, rootSchema } from '../common/root-folder';
import { servingFiles, servingThrough } from '../common/serving';
import type { StaticWars } from '../common/static-wars';
import type {
  RunningRevision,
  Runtime,
  RuntimeCapabilities,
  StartContext,
  WritableFolders,
} from '../runtime';
import { pageTestFor } from './pages';

const specSchema = z.object({
  runtime: z.literal('servlet'),
  root: rootSchema,
  contextPath: z.string(),
  /** The WAR's own files need Tomcat. */
  isJava: z.boolean(),
  /** The WAR's Web-AccessLog header. */
  accessLog: z.string().optional(),
  needsServlet61: z.boolean().optional(),
  hasOldSpring: z.boolean().optional(),
});

export type ServletSpec = z.output<typeof specSchema>;

/** True for a launch spec of a WAR that is sure to run in the shared JVM. */
export function needsSharedJvm(launch: unknown, settings: RunSettings): boolean {
  const spec = specSchema.safeParse(launch).data;
  return spec !== undefined && spec.isJava && !needsOwnJvm(spec, settings);
}

function needsOwnJvm({ hasOldSpring = false }: ServletSpec, settings: RunSettings): boolean {
  return hasOldSpring || needsOwnProcess(settings);
}

/** Runs a WAR on Tomcat, in the shared JVM or one of its own, or from the core if it is only static files. */
export class ServletRuntime implements Runtime<ServletSpec> {
  readonly name = 'servlet';
  readonly specSchema = specSchema;

  constructor(
    private readonly jvms: ApplicationJvms,
    private readonly staticWars: StaticWars,
  ) {}

  capabilities({ isJava }: ServletSpec): RuntimeCapabilities {
    return { takesSettings: isJava, ...(isJava && { takesJavaOptions: true }), hasWiring: false };
  }

  writableFolders({ root }: ServletSpec, { content }: StartContext['revision']): WritableFolders {
    return { top: path.join(content, root) };
  }

  async start(spec: ServletSpec, context: StartContext): Promise<RunningRevision> {
    const { staticWars } = this;
    const root = await findRoot(spec.root, context);
    // The home's default web.xml may need Tomcat too, and it can change between two starts of one revision.
    const descriptor = spec.isJava ? undefined : await staticWars.descriptorOf(root, context);
    const running =
      descriptor && !whyOnlyTomcat(descriptor)
        ? servingFiles(await staticWars.open(root, descriptor, context))
        : await this.startOnTomcat(root, spec, context);
    return { ...running, accessLogAt: () => spec.accessLog };
  }

  private async startOnTomcat(
    content: string,
    spec: ServletSpec,
    context: StartContext,
  ): Promise<RunningRevision> {
    const {
      application: { name },
      settings,
      resources,
      signal,
    } = context;
    const { contextPath, needsServlet61, hasOldSpring } = spec;
    const java = needsOwnJvm(spec, settings)
      ? await this.jvms.openOwn(context, hasOldSpring ? OLD_SPRING_VERSION_SUFFIX : '')
      : await this.jvms.openShared(context);
    resources.add((forceStop) => java.close(forceStop));
    const pagesFolder = path.join(path.dirname(context.revision.content), 'compiled-pages');
    const web = { name, contextPath, content, documentRoot: '.', isWar: true, needsServlet61, pagesFolder };
    const running = servingThrough(await java.serve(web, resources, signal), java.ended, resources);
    java.finishStart();
    const pages = { includes: await pageTestFor(content), reload: () => java.reloadPages(contextPath) };
    return { ...running, pages, findExclusiveUse: () => java.findExclusiveUse() };
  }
}
