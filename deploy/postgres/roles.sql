-- The database and its three roles, for PostgreSQL 15 or later. Run it with psql as an administrator,
-- before `budget-ledger migrate`. Running it again sets the passwords anew and changes nothing else.
\set ON_ERROR_STOP on
\set owner_password ''
\set service_password ''
\set reader_password ''
\getenv owner_password LEDGER_OWNER_PASSWORD
\getenv service_password LEDGER_SERVICE_PASSWORD
\getenv reader_password LEDGER_READER_PASSWORD

SELECT '' IN (:'owner_password', :'service_password', :'reader_password') AS password_is_missing \gset
\if :password_is_missing
DO $$ BEGIN RAISE 'Set LEDGER_OWNER_PASSWORD, LEDGER_SERVICE_PASSWORD and LEDGER_READER_PASSWORD.'; END $$;
\endif

SELECT format('CREATE ROLE %I LOGIN', name)
FROM unnest(ARRAY['ledger_owner', 'ledger_service', 'ledger_reader']) AS name
WHERE to_regrole(name) IS NULL \gexec

ALTER ROLE ledger_owner PASSWORD :'owner_password';
ALTER ROLE ledger_service PASSWORD :'service_password';
ALTER ROLE ledger_reader PASSWORD :'reader_password';

-- A managed service's administrator is no superuser, and must be a member to give the database away.
SELECT 'GRANT ledger_owner TO CURRENT_USER' WHERE current_setting('is_superuser') = 'off' \gexec

SELECT $$CREATE DATABASE ledger OWNER ledger_owner TEMPLATE template0 ENCODING 'UTF8' LOCALE 'C'$$
WHERE NOT EXISTS (SELECT FROM pg_database WHERE datname = 'ledger') \gexec

-- An owner can undo the ledger's protections, so the service owns nothing. Migrations grant the tables.
REVOKE ALL ON DATABASE ledger FROM PUBLIC;
GRANT CONNECT, TEMPORARY ON DATABASE ledger TO ledger_service;
GRANT CONNECT ON DATABASE ledger TO ledger_reader;

ALTER ROLE ledger_reader SET default_transaction_read_only = on;
-- A transaction left open in a reporting tool would hold up vacuum and migrations.
ALTER ROLE ledger_reader SET idle_in_transaction_session_timeout = '5min';
