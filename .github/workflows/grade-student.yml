# Grades one student's repository with the hidden tests. Keep this repository private, and give
# students no access to it. STUDENT_REPOS_TOKEN needs read access to their repositories' contents.
name: Grade a student

on:
  workflow_dispatch:
    inputs:
      assignment:
        description: The assignment, such as unigram
        required: true
      repository:
        description: The student's repository, as owner/name
        required: true
      ref:
        description: A branch, tag or commit (default, the repository's main branch)
        required: false

permissions:
  contents: read

jobs:
  grade:
    if: github.event.repository.private
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    env:
      ASSIGNMENT: ${{ inputs.assignment }}
    steps:
      - uses: actions/checkout@v4
        with:
          path: course
          persist-credentials: false
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - name: Install
        run: python -m pip install --quiet ./course -c course/constraints.txt
      - name: Fetch the corpora
        run: autograder data fetch --assignment "$ASSIGNMENT"
      # The token is used for this step alone, and nothing of the student's runs outside the sandbox.
      - uses: actions/checkout@v4
        with:
          repository: ${{ inputs.repository }}
          ref: ${{ inputs.ref }}
          token: ${{ secrets.STUDENT_REPOS_TOKEN }}
          path: submission
          persist-credentials: false
      - name: Grade
        run: autograder grade --format markdown -- "$ASSIGNMENT" submission >> "$GITHUB_STEP_SUMMARY"
