# shellcheck shell=bash
# Bash completion for the Shikaku ZK programs. Commands and options come from their --help, and
# the names of protocols and formats from their --choices.

_shikaku_zk() {
    local program=${1/#\~\//$HOME/} word=$2 previous=$3 help value words='' listed=''
    COMPREPLY=()
    # Bash splits --name=value into three words.
    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}
    [[ $word == = ]] && word=

    if ((COMP_CWORD == 1)); then
        help=$("$program" --help 2>/dev/null)
        words="$(awk '/^  [a-z]/ { print $1 }' <<<"$help") --help --version"
    else
        help=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null)
        # One space follows an option that takes a value, and more follow a flag.
        value=$(awk -F '[ ]' -v name="$previous" '/^  --/ && $3 == name { print $4 }' <<<"$help")
        case $value in
        FILE | KEY | PUZZLE | PATH) return 0 ;;
        DIR) compopt -o dirnames 2>/dev/null ;;
        *\|*) words=$(tr '|' '\n' <<<"$value" | grep -v '[[:upper:]]') ;;
        '')
            [[ $word == -* ]] || return 0
            words=$(awk '/^  --/ { print $1 }' <<<"$help")
            ;;
        *)
            words=$("$program" --choices "$previous" 2>/dev/null)
            # In a list, only the name after the last comma is still to be completed.
            [[ $value == *,* && $word == *,* ]] && listed=${word%,*}, word=${word##*,}
            ;;
        esac
    fi
    compopt +o default 2>/dev/null
    mapfile -t COMPREPLY < <(compgen -P "$listed" -W "$words" -- "$word")
}

complete -o default -F _shikaku_zk shikaku-prover shikaku-verifier shikaku-conform
