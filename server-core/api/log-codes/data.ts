import type { LogCodeTable } from './definition';

/** The log codes for applications' data, and for a revision's takeover from another. */
export const dataCodes = {
  SPDE3100I: {
    message:
      "'{application}' is replaced by handover: its requests wait while the old revision stops and the new one starts.",
    cause: 'Two revisions of the application cannot safely run at once, or its settings ask for a handover.',
  },
  SPDE3101W: {
    message:
      "'{application}' had written {files}, and the new revision does not use that. Its version is now in '{folder}'.",
    cause:
      'The new artifact has its own version of a file that the application changed, or cannot take the file.',
    remedy:
      "To use that data again, copy it from that folder into the application's source and deploy again. The folder stays until you delete it.",
  },
  SPDE3102E: {
    message: "Cannot carry over the files that '{application}' has written.",
    cause: 'The disk is full or read-only, or a file cannot be read. The old revision keeps its files.',
    remedy:
      "Free some disk space, and check that the server's user can read and write the home's work and data folders. Then try again.",
  },
  SPDE3103E: {
    message: "'{application}' did not answer {path} with a status from 200 to 299.",
    cause: 'The health check failed for as long as a start may take, or the application serves no HTTP.',
    remedy:
      "Make the application answer at that path. To change or drop the check, give '--health PATH' or '--no-health', or edit it under 'Settings…' in the window.",
  },
  SPDE3104W: {
    message:
      "Revision {revision} of '{application}' crashed {seconds} seconds after it took over, so revision {previous} is back.",
    cause: 'A revision that crashes during its probation is rolled back.',
    remedy:
      "Correct the crash that its last output shows, and deploy again. 'dm-studio logs {application}' has more of that output.",
  },
  SPDE3105E: {
    message: "Revision {revision} of '{application}' is damaged, and is not served.",
    cause:
      'Files that the revision came with are missing or cut short, as after a power cut just after a deployment.',
    remedy:
      "Deploy the application again from its source, or run 'dm-studio rollback {application}'. The files that it wrote are kept either way.",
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
    remedy:
      "'dm-studio data' lists the folders and their owners. For a deployed application's, run 'dm-studio undeploy NAME --delete-data'; otherwise close any program that has the files open.",
  },
  SPDE3109I: {
    message: "Deleted the data in '{folder}'.",
    cause: 'Someone asked for the data to be deleted.',
  },
  SPDE3110W: {
    message:
      "The revision of '{application}' that failed had changed {files}, and the old revision sees that change.",
    cause: 'Beyond a limit, a handover shares the files that an application wrote, and does not copy them.',
    remedy:
      'Check that the old revision can still use those files, and restore them from your own backup if it cannot.',
  },
  SPDE3111W: {
    message: "Cannot save the files that '{application}' wrote in '{folder}', so that folder stays for now.",
    cause: 'The disk is full or read-only.',
    remedy:
      "Free some disk space, or make the home's data folder writable, and do not delete the folder that is named. The server tries again at its next start.",
  },
  SPDE3112W: {
    message:
      "'{application}' wrote {files} while it was being replaced. The new revision may have missed that, so a copy is in '{folder}'.",
    cause:
      'The two revisions overlapped, since the application had written nothing before or its settings ask for that.',
    remedy:
      "Compare the copy with the data in use, and merge what is missing. The next redeploy is a handover, which misses nothing, unless you have set '--redeploy overlap'.",
  },
  SPDE3113E: {
    message: "Cannot make the data folder '{folder}'.",
    cause: 'The disk is full or read-only, or a file is in the way.',
    remedy:
      "Free some disk space, make the folder above writable, or move the file that has this name. To keep data elsewhere, set 'io.dataDirectory' in io.config.",
  },
} as const satisfies LogCodeTable<'DE'>;
