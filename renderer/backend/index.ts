import type { DesktopBridge } from '../../server-core/api/desktop-bridge';
import type { Backend } from './backend';
import { browserBackend } from './browser';
import { desktopBackend } from './desktop';

const { dmStudio } = window as { dmStudio?: DesktopBridge };

export const backend: Backend = dmStudio ? desktopBackend(dmStudio) : browserBackend();
