// Where Talc's files for GitHub lie, from the top of a blog's repository.
export const ACTION_FOLDER = '.github/actions/talc';
export const WORKFLOW_FOLDER = '.github/workflows';
