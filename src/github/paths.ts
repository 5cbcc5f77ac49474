// Where Talc's files for GitHub lie, from the top of a blog's repository.
export const ACTION_FOLDER = '.github/actions/talc';
export const WORKFLOW_FOLDER = '.github/workflows';
export const MAIN_WORKFLOW = `${WORKFLOW_FOLDER}/talc.yml`;
export const CRON_WORKFLOW = `${WORKFLOW_FOLDER}/talc-schedule.yml`;
