#include "tests/conform/socket_link.h"

#include <errno.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

enum {
    MOST_EARLY_BYTES = 1 << 28
};

/* The events that came, or 0 after the time. */
static int wait_for(int descriptor, short events, double seconds)
{
    struct pollfd watched = {descriptor, events, 0};
    return poll(&watched, 1, seconds < 2e6 ? (int)(seconds * 1000) : -1) > 0 ? watched.revents : 0;
}

static void take_input(socket_link *self)
{
    uint8_t piece[1 << 16];
    ssize_t got = recv(self->descriptor, piece, sizeof piece, MSG_DONTWAIT);
    if (got > 0)
        buffer_append(&self->early, piece, (size_t)got);
    if (got == 0 || (got < 0 && errno != EAGAIN) || self->early.size > MOST_EARLY_BYTES)
        self->has_ended = true;
}

static void write_bytes(peer_link *l, span bytes)
{
    socket_link *self = (socket_link *)l;
    while (bytes.size > 0) {
        int events =
            wait_for(self->descriptor, self->has_ended ? POLLOUT : POLLOUT | POLLIN, self->seconds);
        if (events & POLLIN)
            take_input(self);
        ssize_t sent = send(self->descriptor, bytes.data, bytes.size, MSG_DONTWAIT | MSG_NOSIGNAL);
        if (events == 0 || (sent < 0 && errno != EAGAIN))
            return;
        if (sent > 0)
            bytes = (span){bytes.data + sent, bytes.size - (size_t)sent};
    }
}

static void stop_writing(peer_link *l)
{
    shutdown(((socket_link *)l)->descriptor, SHUT_WR);
}

static link_event read_bytes(peer_link *l, buffer *out)
{
    socket_link *self = (socket_link *)l;
    while (self->early.size == 0) {
        if (self->has_ended)
            return LINK_CLOSED;
        if (wait_for(self->descriptor, POLLIN, self->seconds) == 0)
            return LINK_SILENT;
        take_input(self);
    }
    buffer_append(out, self->early.data, self->early.size);
    self->early.size = 0;
    return LINK_DATA;
}

static void start(socket_link *out, int descriptor, double seconds)
{
    *out = (socket_link){{write_bytes, stop_writing, read_bytes}, descriptor, .seconds = seconds};
    setsockopt(descriptor, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
}

static bool connect_within(int descriptor, const struct addrinfo *to, double seconds)
{
    if (connect(descriptor, to->ai_addr, to->ai_addrlen) == 0)
        return true;
    int error = errno;
    if (error == EINPROGRESS) {
        error = ETIMEDOUT;
        if (wait_for(descriptor, POLLOUT, seconds) != 0)
            getsockopt(descriptor, SOL_SOCKET, SO_ERROR, &error, &(socklen_t){sizeof error});
    }
    errno = error;
    return error == 0;
}

static bool bind_and_listen(int descriptor, const struct addrinfo *where, double seconds)
{
    (void)seconds;
    setsockopt(descriptor, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
    return bind(descriptor, where->ai_addr, where->ai_addrlen) == 0 && listen(descriptor, 1) == 0;
}

/* A socket for the first of the host's addresses that `use` succeeds on, or -1. */
static int open_socket(const address *a, bool (*use)(int, const struct addrinfo *, double),
                       double seconds, problem *why)
{
    struct addrinfo *found = address_resolve(a, why);
    int descriptor = -1;
    for (const struct addrinfo *at = found; at != NULL && descriptor < 0; at = at->ai_next) {
        descriptor = socket(at->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
        if (descriptor >= 0 && use(descriptor, at, seconds))
            break;
        problem_set(why, "%s port %s: %s", a->host, a->port, strerror(errno));
        if (descriptor >= 0)
            close(descriptor);
        descriptor = -1;
    }
    if (found != NULL)
        freeaddrinfo(found);
    return descriptor;
}

bool socket_link_dial(socket_link *out, const address *to, double seconds, problem *why)
{
    int descriptor = open_socket(to, connect_within, seconds, why);
    if (descriptor >= 0)
        start(out, descriptor, seconds);
    return descriptor >= 0;
}

int socket_link_listen(char bound[ADDRESS_TEXT_SIZE], const address *where, problem *why)
{
    int descriptor = open_socket(where, bind_and_listen, 0, why);
    struct sockaddr_storage own;
    socklen_t size = sizeof own;
    if (descriptor >= 0 && getsockname(descriptor, (struct sockaddr *)&own, &size) == 0)
        address_format(bound, (struct sockaddr *)&own, size);
    return descriptor;
}

/* In a process group of its own, so that all of it can be ended. Its output would spoil ours. */
static pid_t start_client(const char *command)
{
    posix_spawnattr_t attributes;
    posix_spawn_file_actions_t actions;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    posix_spawn_file_actions_init(&actions);
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        posix_spawn_file_actions_addopen(&actions, stream, "/dev/null", O_RDWR, 0);
    pid_t client;
    const char *words[] = {"sh", "-c", command, NULL};
    if (posix_spawnp(&client, "sh", &actions, &attributes, (char **)words, environ) != 0)
        client = 0;
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return client;
}

static void end_client(pid_t client)
{
    if (client > 0) {
        kill(-client, SIGKILL);
        waitpid(client, NULL, 0);
    }
}

bool socket_link_accept(socket_link *out, int listening, const char *command, double seconds,
                        problem *why)
{
    /* The client before may have dialed again, as it does when it follows a suggestion. */
    for (int stale; (stale = accept(listening, NULL, NULL)) >= 0;)
        close(stale);
    pid_t client = start_client(command);
    int descriptor = wait_for(listening, POLLIN, seconds) ? accept(listening, NULL, NULL) : -1;
    if (descriptor < 0) {
        end_client(client);
        return FAIL(why, "the --client command did not connect; run it by hand to see why");
    }
    start(out, descriptor, seconds);
    out->client = client;
    return true;
}

void socket_link_close(socket_link *l)
{
    end_client(l->client);
    close(l->descriptor);
    buffer_free(&l->early);
}
