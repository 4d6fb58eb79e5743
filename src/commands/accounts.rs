//! `gistmark user` and `gistmark token`.

use std::io::{IsTerminal, stdin};

use anyhow::{Result, ensure};
use gistmark_api::Store;

use super::print;
use crate::cli::{NameAndPassword, TokenCommand, UserCommand};

pub async fn user(store: &Store, command: UserCommand) -> Result<()> {
    match command {
        UserCommand::Add(account) => {
            let is_first = store.add_account(&account.name, read_password(&account)?).await?;
            eprintln!("Created the account {}.", account.name);
            if is_first {
                eprintln!("It has the bookmarks saved so far. From now on, gistmark asks for a login or a token.");
            }
        }
        UserCommand::List => {
            for name in store.account_names().await? {
                print(name + "\n")?;
            }
        }
        UserCommand::Password(account) => {
            store.library_of(&account.name).await?.set_password(read_password(&account)?, None).await?;
            eprintln!("Changed the password of {}, and ended its logins. Its tokens still work.", account.name);
        }
        UserCommand::Remove { name, yes } => {
            let library = store.library_of(&name).await?;
            let count = library.stats().await?.total;
            if !yes && count > 0 {
                confirm(&format!("{name} has {count} bookmarks, which would be deleted permanently"))?;
            }
            library.remove_account().await?;
            eprintln!("Removed the account {name} and its {count} bookmarks.");
        }
    }
    Ok(())
}

pub async fn token(store: &Store, command: TokenCommand) -> Result<()> {
    match command {
        TokenCommand::Create { name, label } => {
            let (_, secret) = store.library_of(&name).await?.create_token(&label).await?;
            print(secret + "\n")?;
        }
        TokenCommand::List { name } => {
            for token in store.library_of(&name).await?.tokens().await? {
                print(format!(
                    "{}\t{}\t{}\n",
                    token.id,
                    token.created.datetime().date_naive(),
                    token.label.escape_debug()
                ))?;
            }
        }
        TokenCommand::Revoke { name, id } => {
            store.library_of(&name).await?.revoke_token(id).await?;
            eprintln!("Revoked token {id}.");
        }
    }
    Ok(())
}

fn read_password(account: &NameAndPassword) -> Result<String> {
    if account.password_stdin {
        return Ok(read_line()?.trim_end_matches(['\r', '\n']).to_owned());
    }
    ensure!(stdin().is_terminal(), "there is no terminal to ask for a password: pass --password-stdin");
    let password = rpassword::prompt_password(format!("Password for {}: ", account.name))?;
    ensure!(password == rpassword::prompt_password("Repeat the password: ")?, "the two passwords differ");
    Ok(password)
}

fn confirm(warning: &str) -> Result<()> {
    ensure!(stdin().is_terminal(), "{warning}: pass --yes to continue");
    eprint!("{warning}. Continue? [y/N] ");
    ensure!(matches!(read_line()?.trim(), "y" | "Y" | "yes"), "nothing was removed");
    Ok(())
}

fn read_line() -> Result<String> {
    let mut line = String::new();
    stdin().read_line(&mut line)?;
    Ok(line)
}
