//! `tierce conquer`: solving the open cubes of a folder from `split`.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;

use crate::base::files::Tree;
use crate::base::stop::Stop;
use crate::base::text::path_name;
use crate::cli::flags::{self, PrintArgs, SharingArgs};
use crate::cli::reports::conquer::ConquerReport;
use crate::cli::{CommandError, ErrorKind, Supervisor, console};
use crate::formats::certificate::Malformed;
use crate::formats::cubes::{Address, CubeFolder, FolderError};
use crate::solving::SolveOptions;
use crate::solving::cubes::{ConquerError, Conqueror};

#[derive(Args)]
#[command(
    after_help = "Each proof is checked and stored as its cube ends, so a run that is killed loses only the cubes in
hand. A run that leaves no cube open checks the proofs of the other runs too, before it gives the verdict.

Exit code: 10 satisfiable, 20 unsatisfiable, 0 while there is no verdict, 1 error.

Examples:
  tierce conquer formula.cubes --timeout 3600
  tierce conquer formula.cubes --shard $SLURM_ARRAY_TASK_ID/100
  parallel tierce conquer formula.cubes --jobs 1 --shard {}/4 ::: 1 2 3 4"
)]
pub struct ConquerArgs {
    /// The folder that `tierce split` has written
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    #[command(flatten)]
    sharing: SharingArgs,
    /// Stop after this long, and keep what is done
    #[arg(long, value_name = "SECONDS", value_parser = flags::seconds)]
    timeout: Option<Duration>,
    /// Split a cube again after about this much work. The work is counted, and doubles with each split
    #[arg(long, value_name = "SECONDS", value_parser = flags::seconds, default_value = "60")]
    split_after: Duration,
    /// Print the names of the open cubes, and solve nothing
    #[arg(long)]
    list: bool,
    /// Make one attempt at the cube of this name, for a scheduler of your own
    #[arg(long, value_name = "NAME", conflicts_with_all = ["list", "shard"])]
    cube: Option<Address>,
    #[command(flatten)]
    pub printing: PrintArgs,
}

pub fn run(args: ConquerArgs) -> Result<u8, CommandError> {
    if args.list {
        return list(&args).map(|()| 0);
    }
    let PrintArgs { quiet, no_model, json } = args.printing;
    let stop = Stop::new().child(args.timeout);
    let options = SolveOptions { jobs: args.sharing.jobs.count(), stop, ..SolveOptions::default() };
    let supervisor = Supervisor::with_grace_period(args.timeout).quiet_if(quiet).logging_progress();
    let work =
        move |options: &SolveOptions| conquer(&args, options).map_err(|error| describe(error, &args.folder));
    let mut report =
        supervisor.run_solver(options, work).unwrap_or_else(|why| Ok(ConquerReport::interrupted(why)))?;
    report.verdict.model.take_if(|_| no_model);
    console::print_result(json, &report, |out| report.write(!quiet, out))?;
    Ok(report.verdict.exit_code())
}

fn conquer(args: &ConquerArgs, options: &SolveOptions) -> Result<ConquerReport, ConquerError> {
    let folder = CubeFolder::open(&Tree::Disk, &args.folder)?;
    let mut conqueror = Conqueror::new(&folder, args.split_after, options);
    let standing = match &args.cube {
        Some(address) => conqueror.one_cube(address)?,
        None => conqueror.shard(args.sharing.shard())?,
    };
    for error in &conqueror.damaged {
        console::note(&format!("warning: a stored proof has failed its check, and was removed: {error}"));
    }
    Ok(ConquerReport::new(standing, conqueror.attempts, args.cube.as_ref(), options.stop.has_fired()))
}

fn list(args: &ConquerArgs) -> Result<(), CommandError> {
    let open = CubeFolder::open(&Tree::Disk, &args.folder).and_then(|folder| {
        let own = args.sharing.shard().share(folder.addresses());
        if folder.has_witness() { Ok(Vec::new()) } else { folder.open_leaves(own) }
    });
    let open = open.map_err(|error| describe(error.into(), &args.folder))?;
    let names: Vec<Address> = open.into_iter().map(|leaf| leaf.address).collect();
    console::print_result(args.printing.json, &serde_json::json!({ "open": names }), |out| {
        for name in &names {
            writeln!(out, "{name}")?;
        }
        Ok(())
    })
}

fn describe(error: ConquerError, folder: &Path) -> CommandError {
    let message = format!("{}: {error}", path_name(folder));
    match error {
        ConquerError::Solve(error) => error.into(),
        ConquerError::Write(FolderError { file, cause: Malformed::Io(error) }) => {
            CommandError::write(&path_name(&folder.join(file)), &error)
        }
        ConquerError::Read(FolderError { cause: Malformed::Io(_), .. }) => ErrorKind::Io
            .error(message, "name a whole folder that `tierce split` has written, and check its permissions"),
        ConquerError::NoCube(_) => ErrorKind::Usage.error(message, "give a name that `--list` prints"),
        _ => ErrorKind::Input.error(
            message,
            "restore that file from a copy; the witness, or a file under parts/, may be removed instead",
        ),
    }
}
