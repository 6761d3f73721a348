//! `--slurm` against a real one-node cluster, which the test starts in a scratch folder.
#![cfg(target_os = "linux")]

use std::io::Write;
use std::net::{Ipv4Addr, TcpListener, ToSocketAddrs};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use super::{PLAN, with_plan};
use crate::folder::printed;

const PROGRAMS: [&str; 8] = ["munged", "slurmctld", "slurmd", "sbatch", "squeue", "sinfo", "scontrol", "scancel"];

fn find(program: &str) -> Option<PathBuf> {
    let path = std::env::var_os("PATH").unwrap_or_default();
    std::env::split_paths(&path).chain(["/usr/sbin".into()]).map(|folder| folder.join(program)).find(|it| it.is_file())
}

struct Cluster {
    folder: tempfile::TempDir,
    daemons: Vec<Child>,
}

impl Cluster {
    fn start() -> Result<Self, String> {
        if let Some(program) = PROGRAMS.iter().find(|program| find(program).is_none()) {
            return Err(format!("`{program}` is not installed (Debian: slurmctld slurmd slurm-client munge)"));
        }
        let mut cluster = Self { folder: tempfile::tempdir().unwrap(), daemons: Vec::new() };
        let folder = cluster.folder.path().to_owned();
        if folder.metadata().unwrap().uid() != 0 {
            return Err("slurmd needs root".to_owned());
        }
        let permit = |path: &Path, mode| std::fs::set_permissions(path, std::fs::Permissions::from_mode(mode)).unwrap();
        let mut key = [0; 128];
        std::io::Read::read_exact(&mut std::fs::File::open("/dev/urandom").unwrap(), &mut key).unwrap();
        std::fs::write(folder.join("key"), key).unwrap();
        permit(&folder.join("key"), 0o600);
        permit(&folder, 0o755);
        std::fs::write(folder.join("slurm.conf"), configuration(&folder)).unwrap();
        let files = ["socket", "key-file", "pid-file", "seed-file", "log-file"];
        let files = files.map(|option| format!("--{option}={}/{}", folder.display(), option.trim_end_matches("-file")));
        cluster.launch("munged", &format!("--foreground {}", files.join(" ")));
        cluster.wait_until("munged listens", || folder.join("socket").exists());
        cluster.launch("slurmctld", "-D");
        cluster.launch("slurmd", "-D -N n1");
        cluster.wait_until("the node is idle", || cluster.ask("sinfo --noheader --format=%t") == "idle");
        Ok(cluster)
    }

    fn in_it<'a>(&self, command: &'a mut Command) -> &'a mut Command {
        command.env("SLURM_CONF", self.folder.path().join("slurm.conf"))
    }

    fn launch(&mut self, program: &str, arguments: &str) {
        let log =
            std::fs::File::options().create(true).append(true).open(self.folder.path().join("daemons.log")).unwrap();
        let mut command = Command::new(find(program).unwrap());
        self.in_it(&mut command).args(arguments.split(' ')).current_dir(&self.folder).stdout(Stdio::null()).stderr(log);
        self.daemons.push(command.spawn().unwrap());
    }

    fn ask(&self, line: &str) -> String {
        let words: Vec<&str> = line.split(' ').collect();
        let output = self.in_it(&mut Command::new(words[0])).args(&words[1..]).output().unwrap();
        String::from_utf8_lossy(&output.stdout).trim().to_owned()
    }

    fn wait_until(&self, what: &str, holds: impl Fn() -> bool) {
        let began = Instant::now();
        while !holds() {
            let log = || std::fs::read_to_string(self.folder.path().join("daemons.log")).unwrap_or_default();
            assert!(began.elapsed() < Duration::from_secs(180), "waited in vain until {what}:\n{}", log());
            std::thread::sleep(Duration::from_millis(250));
        }
    }

    fn drain(&self) {
        self.wait_until("the queue is empty", || self.ask("squeue --noheader").is_empty());
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        for daemon in self.daemons.iter_mut().rev() {
            // Asked, not killed, so that slurmctld takes its helper process with it.
            crate::signal::signal(daemon.id(), "TERM");
            daemon.wait().ok();
        }
    }
}

fn configuration(folder: &Path) -> String {
    let listeners = [(); 2].map(|()| TcpListener::bind("127.0.0.1:0").unwrap());
    let [controller, node] = listeners.map(|listener| listener.local_addr().unwrap().port());
    let host = std::fs::read_to_string("/proc/sys/kernel/hostname").unwrap();
    let (host, folder) = (host.trim().split('.').next().unwrap(), folder.display());
    // Slurm listens either everywhere or on its host name's address, so it can keep to loopback only if that is it.
    let mut addresses = (host, 0).to_socket_addrs().into_iter().flatten().filter(|address| address.is_ipv4());
    let is_loopback = addresses.next().is_some_and(|address| address.ip() == Ipv4Addr::LOCALHOST);
    let listen = if is_loopback { "CommunicationParameters=NoCtldInAddrAny,NoInAddrAny\n" } else { "" };
    format!(
        "{listen}ClusterName=test\nSlurmctldHost={host}(127.0.0.1)\nSlurmctldPort={controller}\nSlurmdPort={node}\nSlurmUser=root\n\
         AuthInfo=socket={folder}/socket\nStateSaveLocation={folder}/state\nSlurmdSpoolDir={folder}/spool\n\
         SlurmctldPidFile={folder}/slurmctld.pid\nSlurmdPidFile={folder}/slurmd.pid\nProctrackType=proctrack/linuxproc\n\
         TaskPlugin=task/none\nJobAcctGatherType=jobacct_gather/none\nMpiDefault=none\nSlurmdParameters=config_overrides\n\
         SelectType=select/cons_tres\nSelectTypeParameters=CR_CPU\nSchedulerParameters=batch_sched_delay=0,sched_interval=1\n\
         NodeName=n1 NodeAddr=127.0.0.1 CPUs=4\nPartitionName=main Nodes=n1 Default=YES State=UP\n\
         PartitionName=other Nodes=n1 Hidden=YES State=UP\nMaxArraySize=20\n"
    )
}

#[test]
fn a_job_array_and_its_merge_give_the_same_file_and_a_lost_task_alone_is_submitted_again() {
    let cluster = match Cluster::start() {
        Ok(cluster) => cluster,
        Err(why) if std::env::var_os("CI").is_some() => panic!("CI is set, and the Slurm test cannot run, since {why}"),
        // Not through `eprintln!`, which the harness would hide.
        Err(why) => return writeln!(std::io::stderr(), "NOT RUN: the Slurm test, since {why}").unwrap(),
    };
    let mut folder = with_plan(PLAN);
    // Clusters run the build without `gui`, which .ci/run names here.
    folder.binary =
        std::env::var_os("GATHERLIGHT_HEADLESS").map_or(folder.binary, |path| std::path::absolute(path).unwrap());
    let submit = |status, more: &str| {
        let mut command = folder.command(&format!("sweep plan.toml -o \"it's 5%j $x.csv\" --slurm 4 {more}"));
        // A user's defaults, which must neither hide queued jobs nor show ended ones.
        command.envs([("SQUEUE_PARTITION", "other"), ("SQUEUE_STATES", "all"), ("SQUEUE_NAMES", "none")]);
        printed(cluster.in_it(&mut command).output().unwrap(), status).concat()
    };
    let (output, shards) = ("it's 5%j $x.csv", folder.path("it's 5%j $x.csv.shards"));
    let logs = |prefix: &str| -> Vec<String> {
        let files = std::fs::read_dir(&shards).unwrap().map(Result::unwrap);
        let files = files.filter(|file| file.file_name().to_string_lossy().starts_with(prefix));
        files.map(|file| std::fs::read_to_string(file.path()).unwrap()).collect()
    };

    assert!(submit(2, "-- --partition=nowhere").contains("partition"));
    submit(0, "-- --quiet --hold --time=7 --comment 'two words'");
    let jobs = std::fs::read_to_string(shards.join("jobs.txt")).unwrap();
    let (array, merge) = jobs.trim().split_once('\n').unwrap();
    assert_eq!(cluster.ask("squeue --noheader --format=%l,%k"), "7:00,two words\n7:00,two words");
    assert!(
        cluster.ask(&format!("squeue --noheader --jobs={merge} --format=%E")).starts_with(&format!("afterany:{array}"))
    );
    assert!(submit(2, "--resume").contains("still in the queue"));

    cluster.ask(&format!("scancel {array}_2"));
    cluster.ask(&format!("scontrol release {array},{merge}"));
    cluster.drain();
    assert!(!folder.path(output).exists());
    assert!(logs("merge")[0].contains("missing: shard 2/4"), "{:?}", logs("merge"));

    assert!(submit(2, "").contains("--resume"));
    assert!(submit(0, "--resume").contains("shards 2 of 4"));
    cluster.drain();
    assert_eq!(logs("task").len(), 4);
    assert_eq!(folder.read(output), folder.whole());
    assert!(submit(0, "--resume").contains("nothing to submit"));

    // Another plan replaces it, and all its tasks are lost before they begin.
    folder.write("plan.toml", PLAN.replace("seed = 1", "seed = 2"));
    submit(0, "--force -- --hold");
    cluster.ask(&format!(
        "scancel {}",
        std::fs::read_to_string(shards.join("jobs.txt")).unwrap().trim().replace('\n', " ")
    ));
    cluster.drain();
    assert!(submit(0, "--resume").contains("shards 0-3 of 4"));
    cluster.drain();
    assert_eq!(folder.read(output), folder.whole());

    let submit = |status, more: &str| {
        let mut command = folder.command(&format!(r"sweep plan.toml -o 'a\b.csv' --slurm {more}"));
        printed(cluster.in_it(&mut command).output().unwrap(), status).concat()
    };
    assert!(submit(2, "21").contains("--slurm 20 or less"));
    submit(0, "3%2 -- -HQ");
    assert!(cluster.ask("squeue --noheader --format=%K").contains("0-2%2"));
    cluster.ask(&format!("scontrol release {}", folder.read(r"a\b.csv.shards/jobs.txt").trim().replace('\n', ",")));
    cluster.drain();
    assert_eq!(folder.read(r"a\b.csv"), folder.whole());
}

#[test]
fn without_slurm_the_remedy_is_named_and_nothing_is_left_behind() {
    let folder = with_plan(PLAN);
    let [_, said] = printed(
        folder.command("sweep plan.toml -o out.csv --slurm 2").env("PATH", folder.path("none")).output().unwrap(),
        2,
    );
    assert!(said.contains("sbatch") && said.contains("--shard"));
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 1);
}
