import { z } from 'zod';
import type { DumpFiles, DumpInfo } from '../dumps';
import { TRACE_PATTERN, traceLevels, type LogFileInfo, type LoggerInfo, type LogPage } from '../log';
import type { MBeanInfo, MBeanNotification, MBeanReading } from '../mbeans';
import { absolutePath, takes, text } from './method';

export const diagnosisMethods = {
  listLogFiles: takes({}).returns<readonly LogFileInfo[]>(),
  /** Reads whole lines from an earlier page's cursor, else the last `tailBytes`, else from the start. */
  readLogFile: takes({
    path: absolutePath,
    cursor: z
      .string()
      .regex(/^\d+:\d+$/)
      .optional(),
    tailBytes: z.int().min(1).optional(),
  }).returns<LogPage>(),
  listLoggers: takes({}).returns<readonly LoggerInfo[]>(),
  /** The level lasts until the server stops. `null` restores the configured level. */
  setTraceLevel: takes({
    pattern: z.string().regex(TRACE_PATTERN, "Expected a logger's name, or the start of one and *"),
    level: z.enum(traceLevels).nullable(),
  }).returns(),
  takeDump: takes({}).returns<DumpInfo>(),
  listDumps: takes({}).returns<readonly DumpInfo[]>(),
  readDump: takes({ name: text, file: text }).returns<string>(),
  /** Reads a dump's text files from its folder, or from a zip of that folder. */
  openDump: takes({ path: absolutePath }).returns<DumpFiles>(),
  /** A zip of the dump's text files, in base 64. */
  exportDump: takes({ name: text }).returns<string>(),
  deleteDump: takes({ name: text }).returns(),
  /** Starts the JVM if needed. Anyone who has the returned URL has full access to the MBeans. */
  openJmxBridge: takes({}).returns<{ readonly url: string; readonly javaHome: string }>(),
  listMBeans: takes({ pattern: text.optional() }).returns<readonly string[]>(),
  describeMBean: takes({ objectName: text }).returns<MBeanInfo>(),
  writeMBean: takes({ objectName: text, attribute: text, value: z.json() }).returns(),
  /** The notifications with a sequence number above `after`, out of the latest thousand. */
  readNotifications: takes({ after: z.int().min(0).optional() }).returns<readonly MBeanNotification[]>(),
  readMBean: takes({ objectName: text }).returns<MBeanReading>(),
  invokeMBean: takes({
    objectName: text,
    operation: text,
    args: z.array(z.json()).optional(),
    /** The parameters' `javaType`s. Without them, an overload is chosen by the number of arguments. */
    signature: z.array(text).optional(),
  }).returns<unknown>(),
};
