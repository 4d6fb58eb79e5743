-- The addresses that each account has logged in from, as hashes of the name and the address. Wrong passwords from other
-- addresses never delay a login from one of these.
CREATE TABLE login_addresses (
    hash   BYTEA PRIMARY KEY,
    latest BIGINT NOT NULL
);
