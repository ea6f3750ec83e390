#!/bin/sh
# Makes a git repository of the example handbook, with a short history in which fixes miss copies.
set -eu

if [ $# -ne 1 ] || [ -e "$1" ]; then
    echo "usage: $0 NEW_FOLDER" >&2
    exit 2
fi
cp -R "$(dirname "$0")/handbook" "$1"
cd "$1"

# Fixed names and dates give the same commit ids everywhere.
unset GIT_DIR GIT_WORK_TREE GIT_INDEX_FILE
export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1
export GIT_AUTHOR_NAME=Example GIT_AUTHOR_EMAIL=example@example.invalid
export GIT_COMMITTER_NAME=Example GIT_COMMITTER_EMAIL=example@example.invalid

commit() {
    git add --all
    GIT_AUTHOR_DATE="$1T12:00:00Z" GIT_COMMITTER_DATE="$1T12:00:00Z" git commit --quiet --message "$2"
}

replace() {
    sed "s/$2/$3/" "$1" >"$1.new"
    mv "$1.new" "$1"
}

git init --quiet --initial-branch=main
replace reference/configuration.md 'within 60 seconds' 'within 30 seconds'
replace reference/configuration.md 'links are not followed' 'links are followed'
replace reference/configuration.md 'holds the paths' 'holds the files'
replace guide/install.md 'somewhere safe' 'somewere safe'
replace guide/restore.md 'somewhere safe' 'somewere safe'
commit 2024-01-15 'Write the handbook'

replace reference/configuration.md 'within 30 seconds' 'within 60 seconds'
commit 2024-03-04 'Give slow vaults a minute to answer'

replace guide/install.md 'somewere safe' 'somewhere safe'
commit 2024-06-10 'Fix a typo'

replace reference/configuration.md 'links are followed' 'links are not followed'
replace reference/configuration.md 'holds the files' 'holds the paths'
commit 2024-09-23 'Stop following symbolic links'
