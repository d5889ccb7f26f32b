/* The socket of a connection that has been accepted. */
#pragma once

#include <stdbool.h>

/* Caps the kernel's buffers, and on TCP turns the delay off and keep-alive on. */
void client_socket_tune(int fd);

/* Makes room in the kernel for a few last lines, even if the client has let its buffer fill. */
void client_socket_make_room(int fd);

bool client_socket_has_input(int fd);

/* Whether the client will send no more, though not all that it sent need have been read. */
bool client_socket_has_hung_up(int fd);

/* Whether it will not read either. Over TCP, that shows only after a write has met a reset. */
bool client_socket_is_gone(int fd);
