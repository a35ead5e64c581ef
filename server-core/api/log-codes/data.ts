import type { LogCodeTable } from './definition';

/** The log codes for applications' data, and for a revision's takeover from another. */
export const dataCodes = {
  SPDE3100I: {
    message:
      "'{application}' is replaced by handover: its requests wait while the old revision stops and the new one starts.",
    cause: 'Two revisions of it cannot safely run at once, or its settings ask for a handover.',
  },
  SPDE3101W: {
    message:
      "'{application}' had written {files}, and the new revision does not use that. Its version is now in '{folder}'.",
    cause:
      'The new artifact has its own version of a file that the application changed, or cannot take the file.',
    remedy: 'If you want the data back, take it from that folder.',
  },
  SPDE3102E: {
    message: "Cannot carry over the files that '{application}' has written.",
    cause: 'The disk is full or read-only, or a file cannot be read. The old revision keeps its files.',
    remedy: 'Free some space or mend the permissions, then deploy again.',
  },
  SPDE3103E: {
    message: "'{application}' did not answer {path} with a status from 200 to 299.",
    cause: 'Its health check failed for as long as a start may take.',
    remedy: "Check its output, or change the path with 'configure --health'.",
  },
  SPDE3104W: {
    message:
      "Revision {revision} of '{application}' crashed {seconds} seconds after it took over, so revision {previous} is back.",
    cause: 'A revision that crashes during its probation is rolled back.',
    remedy: 'Mend the fault that its last output shows, and deploy again.',
  },
  SPDE3105E: {
    message: "Revision {revision} of '{application}' is damaged, and is not served.",
    cause: 'Files that it came with are missing or cut short, as after a power cut just after a deployment.',
    remedy: 'Deploy it again, or roll it back. The files that it wrote are kept either way.',
  },
  SPDE3106I: {
    message: "The data of '{application}' is kept in '{folder}'.",
    cause: 'An undeploy deletes no data. The application gets it back when it is deployed again.',
  },
  SPDE3107W: {
    message: "'{application}' starts without its data, which is now in '{folder}'.",
    cause: 'The deployment asked for a fresh start.',
    remedy: 'Delete that folder once you are sure that you no longer want it.',
  },
  SPDE3108E: {
    message: "Cannot delete the data in '{folder}'.",
    cause: 'The folder is not there, is in use, or cannot be changed.',
    remedy: 'The data of a deployed application can be deleted as it is undeployed.',
  },
  SPDE3109I: {
    message: "Deleted the data in '{folder}'.",
    cause: 'Someone asked for that.',
  },
  SPDE3110W: {
    message:
      "The revision of '{application}' that failed had changed {files}, and the old revision sees that change.",
    cause: 'Beyond a limit, a handover shares the files that an application wrote, and does not copy them.',
    remedy: 'Check those files before you rely on them.',
  },
  SPDE3111W: {
    message: "Cannot save the files that '{application}' wrote in '{folder}', so that folder stays for now.",
    cause: 'The disk is full or read-only.',
    remedy: 'Free some space. The server tries again at its next start.',
  },
  SPDE3112W: {
    message:
      "'{application}' wrote {files} while it was being replaced. The new revision may have missed that, so a copy is in '{folder}'.",
    cause:
      'The two revisions overlapped, since the application had written nothing before or its settings ask for that.',
    remedy:
      'Compare the copy with the data in use. Unless its settings say otherwise, its next redeploy is a handover.',
  },
  SPDE3113E: {
    message: "Cannot make the data folder '{folder}'.",
    cause: 'The disk is full or read-only, or a file is in the way.',
    remedy: "Mend that, or name another place as 'dataDirectory' in io.config.",
  },
} as const satisfies LogCodeTable<'DE'>;
