//! The folder of `tierce split`. docs/formats.md has the format.
//!
//! Every file appears whole or not at all, and is named by a hash of what it is about. So processes need no
//! lock to share a folder, and copying one folder over another never puts a proof under the wrong cube.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::{fmt, fs};

use sha2::{Digest, Sha256};
use tierce_checker::{Formula, Lit};

use super::icnf::{read_cubes, write_cubes};
use super::{Address, Cube};
use crate::base::files::{self, Output, Tree};
use crate::base::text::{hex, io_reason, with_slashes};
use crate::formats::certificate::{Dialect, Malformed, Map, Rule, Scanner, Syntax, Witness};

/// The gate and `certify` take a folder with this ending for a certificate of the formula beside it.
pub const FOLDER_ENDING: &str = ".cubes";
pub const MOST_CUBES: usize = 10_000_000;
/// The work that a cube is allowed doubles with each level, so no run gets this deep.
const MOST_LEVELS: u32 = 64;

/// The names end in nothing that the gate would take for a formula, a log or a certificate of its own.
const INDEX: &str = "cubes.icnf";
pub const FORMULA: &str = "formula.zst";
pub const MAP: &str = "map.zst";
pub const WITNESS: &str = "witness";
const PARTS: &str = "parts";
const PROOF_ENDING: &str = "proof.zst";
const SPLIT_ENDING: &str = "icnf";

const FORMAT: &str = "c tierce-cubes ";
const VERSION: &str = "1";
const HASH_BYTES: usize = 16;

pub struct CubeFolder {
    tree: Tree,
    path: PathBuf,
    /// What `split` was told to assume. That is only for people, since the units are part of the formula.
    pub assumed: Vec<Lit>,
    /// The cubes are over the variables of the map's simplified formula.
    pub map: Map,
    simplified_hash: String,
    cubes: Vec<Cube>,
}

/// A cube that has a proof, or else has not been split.
#[derive(Clone)]
pub struct Leaf {
    pub address: Address,
    pub cube: Cube,
    pub has_proof: bool,
}

/// A file of the folder cannot be read or written.
#[derive(Debug)]
pub struct FolderError {
    /// The file's path within the folder.
    pub file: PathBuf,
    pub cause: Malformed,
}

impl FolderError {
    pub fn about<E: Into<Malformed>>(file: impl Into<PathBuf>) -> impl FnOnce(E) -> FolderError {
        |cause| FolderError { file: file.into(), cause: cause.into() }
    }
}

impl fmt::Display for FolderError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.cause {
            Malformed::Io(error) => write!(f, "{}: {}", with_slashes(&self.file), io_reason(error)),
            Malformed::At(place, reason) => write!(f, "{}: {place}: {reason}", with_slashes(&self.file)),
        }
    }
}

impl CubeFolder {
    /// The format in which the proofs of cubes are written.
    pub const PROOFS: Dialect = Dialect { syntax: Syntax::Hinted, rule: Rule::Rat, is_binary: true };

    /// Whether the path is that of a folder from `tierce split`, by its index.
    pub fn is_at(tree: &Tree, path: &Path) -> bool {
        let opening = tree.open(&path.join(INDEX)).and_then(|file| files::peek(Box::new(file), FORMAT.len()));
        opening.is_ok_and(|(opening, _)| opening == FORMAT.as_bytes())
    }

    /// Whether writing to the file would change the folder at `path`.
    pub fn needs(path: &Path, file: &Path) -> bool {
        let is_own = |name: &&str| files::is_same_file(&path.join(name), file);
        let is_part =
            || Some(files::located(file).ok()?.starts_with(files::located(&path.join(PARTS)).ok()?));
        [INDEX, FORMULA, MAP, WITNESS].iter().any(is_own) || is_part() == Some(true)
    }

    /// Fills a folder. The formula ends with a unit for each literal that is `assumed`. The index comes last,
    /// so that a folder with one is whole.
    pub fn create(
        path: &Path,
        formula: &Formula,
        assumed: &[Lit],
        map: &Map,
        derivation: &[u8],
        cubes: &[Cube],
    ) -> io::Result<()> {
        let mut outputs = [draft(&path.join(FORMULA))?, draft(&path.join(MAP))?, draft(&path.join(INDEX))?];
        formula.write_dimacs(&mut outputs[0])?;
        map.write(derivation, &mut outputs[1])?;
        let numbers: String = assumed.iter().map(|lit| format!(" {lit}")).collect();
        writeln!(outputs[2], "{FORMAT}{VERSION}{numbers}")?;
        write_cubes(cubes, &mut outputs[2])?;
        for output in outputs {
            output.commit_durably()?;
        }
        Ok(())
    }

    pub fn open(tree: &Tree, path: &Path) -> Result<CubeFolder, FolderError> {
        let path = tree.resolve(path).map_err(FolderError::about(INDEX))?;
        let (assumed, index) =
            scan(tree, &path, INDEX.as_ref(), |mut scanner| Ok((read_heading(&mut scanner)?, scanner)))?;
        let map = scan(tree, &path, MAP.as_ref(), |mut scanner| Map::read(&mut scanner))?;
        let (cubes, _) =
            read_cubes(index, map.simplified.variable_count()).map_err(FolderError::about(INDEX))?;
        let simplified_hash = Map::hash_of(&map.simplified);
        Ok(CubeFolder { tree: tree.clone(), path, assumed, map, simplified_hash, cubes })
    }

    /// Opens the copy of the original formula, which only `conquer` needs.
    pub fn formula(&self) -> Result<files::Input<'static>, FolderError> {
        Ok(Box::new(self.tree.open(&self.path.join(FORMULA)).map_err(FolderError::about(FORMULA))?))
    }

    /// Opens the part of the map's file that has the derivation.
    pub fn derivation(&self) -> Result<Scanner<'static>, FolderError> {
        scan(&self.tree, &self.path, MAP.as_ref(), |mut scanner| Map::read(&mut scanner).map(|_| scanner))
    }

    /// Returns the addresses of the cubes that the index lists.
    pub fn addresses(&self) -> impl Iterator<Item = Address> {
        (0..self.cubes.len()).map(|index| Address::default().child(index))
    }

    /// Returns the cubes that are, or have taken the place of, those at the addresses, in order.
    pub fn leaves(&self, addresses: impl IntoIterator<Item = Address>) -> Result<Vec<Leaf>, FolderError> {
        let (mut leaves, mut children_read) = (Vec::new(), 0);
        for address in addresses {
            let mut waiting = Vec::from_iter(self.cube_at(&address)?.map(|cube| (address, cube)));
            while let Some((address, cube)) = waiting.pop() {
                let has_proof = self.has_proof(&cube);
                match if has_proof { None } else { self.split_of(&cube)? } {
                    None => leaves.push(Leaf { address, cube, has_proof }),
                    Some(_) if address.level() == MOST_LEVELS || children_read > MOST_CUBES => {
                        let limit = format!("{MOST_CUBES} cubes, or of {MOST_LEVELS} splits in a row");
                        return Err(FolderError::about(self.name(&cube, SPLIT_ENDING))(files::beyond_limit(
                            &limit,
                        )));
                    }
                    Some(children) => {
                        children_read += children.len();
                        let children = children.into_iter().enumerate().rev();
                        waiting.extend(children.map(|(index, child)| (address.child(index), child)));
                    }
                }
            }
        }
        Ok(leaves)
    }

    pub fn open_leaves(
        &self,
        addresses: impl IntoIterator<Item = Address>,
    ) -> Result<Vec<Leaf>, FolderError> {
        Ok(self.leaves(addresses)?.into_iter().filter(|leaf| !leaf.has_proof).collect())
    }

    pub fn cube_at(&self, Address(places): &Address) -> Result<Option<Cube>, FolderError> {
        let mut found = self.cubes.get(places[0] as usize).cloned();
        for &place in &places[1..] {
            let Some(parent) = found else { break };
            found = self.split_of(&parent)?.and_then(|children| children.into_iter().nth(place as usize));
        }
        Ok(found)
    }

    /// Cubes that are too few to cover their parent count as no split, so `conquer` replaces a file that was
    /// cut short. Whether the others do cover it is for the check to say.
    fn split_of(&self, cube: &[Lit]) -> Result<Option<Vec<Cube>>, FolderError> {
        let name = self.name(cube, SPLIT_ENDING);
        let read = |scanner| Ok(read_cubes(scanner, self.map.simplified.variable_count())?.0);
        let children = self.has(&name).then(|| scan(&self.tree, &self.path, &name, read)).transpose()?;
        let part = |child: &Cube| 0.5f64.powi(child.len().saturating_sub(cube.len()) as i32);
        Ok(children.filter(|children| children.iter().map(part).sum::<f64>() >= 1.0))
    }

    pub fn store_split(&self, cube: &[Lit], children: &[Cube]) -> Result<(), FolderError> {
        self.store(&self.name(cube, SPLIT_ENDING), |out| write_cubes(children, out))
    }

    /// Returns the path within the folder of the cube's proof.
    pub fn proof_name(&self, cube: &[Lit]) -> PathBuf {
        self.name(cube, PROOF_ENDING)
    }

    pub fn has_proof(&self, cube: &[Lit]) -> bool {
        self.has(&self.proof_name(cube))
    }

    pub fn proof(&self, cube: &[Lit]) -> Result<Scanner<'static>, FolderError> {
        scan(&self.tree, &self.path, &self.proof_name(cube), Ok)
    }

    pub fn draft_proof(&self, cube: &[Lit]) -> io::Result<Output> {
        draft(&self.path.join(self.proof_name(cube)))
    }

    pub fn remove_proof(&self, cube: &[Lit]) -> Result<(), FolderError> {
        let name = self.proof_name(cube);
        match fs::remove_file(self.path.join(&name)) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => Err(FolderError::about(name)(error)),
            _ => Ok(()),
        }
    }

    pub fn has_witness(&self) -> bool {
        self.has(WITNESS.as_ref())
    }

    /// Opens the witness of the original formula, if there is one.
    pub fn witness(&self) -> Result<Option<Scanner<'static>>, FolderError> {
        self.has_witness().then(|| scan(&self.tree, &self.path, WITNESS.as_ref(), Ok)).transpose()
    }

    pub fn store_witness(&self, witness: &Witness) -> Result<(), FolderError> {
        self.store(WITNESS.as_ref(), |out| witness.write_json(out))
    }

    /// Hashes the simplified formula together with the lists.
    pub fn hash<'a>(&self, lists: impl IntoIterator<Item = &'a [Lit]>) -> String {
        let mut hasher = Sha256::new_with_prefix(&self.simplified_hash);
        for list in lists {
            hasher.update(list.iter().map(|lit| format!(" {lit}")).collect::<String>() + " 0");
        }
        hex(&hasher.finalize()[..HASH_BYTES])
    }

    /// The first two digits name a folder, so that none holds too many files.
    fn name(&self, cube: &[Lit], ending: &str) -> PathBuf {
        let hash = self.hash([cube]);
        Path::new(PARTS).join(&hash[..2]).join(format!("{}.{ending}", &hash[2..]))
    }

    fn has(&self, name: &Path) -> bool {
        self.tree.kind(&self.path.join(name)).is_some()
    }

    fn store(
        &self,
        name: &Path,
        fill: impl FnOnce(&mut Output) -> io::Result<()>,
    ) -> Result<(), FolderError> {
        let stored = draft(&self.path.join(name))
            .and_then(|mut out| fill(&mut out).and_then(|()| out.commit_durably()));
        stored.map_err(FolderError::about(name))
    }
}

/// Reads the first line of the index, and returns the literals that follow the version.
fn read_heading(scanner: &mut Scanner<'_>) -> Result<Vec<Lit>, Malformed> {
    let (place, mut line) = (scanner.place(), Vec::new());
    scanner.read_line(&mut line)?;
    let line = String::from_utf8_lossy(&line);
    let foreign = || Malformed::At(place, "this is not an index written by `tierce split`".into());
    let mut words = line.strip_prefix(FORMAT).ok_or_else(foreign)?.split_whitespace();
    if words.next() != Some(VERSION) {
        return Err(Malformed::At(
            place,
            "the folder's version is unknown; a newer Tierce may read it".into(),
        ));
    }
    words.map(|word| word.parse().ok().and_then(Lit::from_dimacs).ok_or_else(foreign)).collect()
}

fn draft(path: &Path) -> io::Result<Output> {
    fs::create_dir_all(files::folder_of(path))?;
    Output::replace(path)
}

fn scan<T>(
    tree: &Tree,
    folder: &Path,
    name: &Path,
    read: impl FnOnce(Scanner<'static>) -> Result<T, Malformed>,
) -> Result<T, FolderError> {
    let scanner = tree.open(&folder.join(name)).and_then(|file| Scanner::open(Box::new(file)));
    scanner.map_err(Malformed::from).and_then(read).map_err(FolderError::about(name))
}
