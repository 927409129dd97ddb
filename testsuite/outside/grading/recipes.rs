//! The recipes of `docs/markers/sharding.md`, read from that page. Its `console` blocks run with the docs.

use std::path::Path;

use super::scratch::Scratch;
use crate::support::{PASSLAB, repository, require};

/// The page's code blocks in one language.
fn blocks(language: &str) -> Vec<String> {
    let page = std::fs::read_to_string(repository("docs/markers/sharding.md")).unwrap();
    let blocks = page.split("```").filter_map(|block| block.strip_prefix(&format!("{language}\n")));
    blocks.map(str::to_owned).collect()
}

/// Runs a line in a copy of the sample class, and checks that `marks` is what one run gives.
fn check_on_the_sample_class(scratch: &Scratch, line: &str) {
    let (class, bin) = (repository("docs/examples/class"), Path::new(PASSLAB).parent().unwrap());
    scratch.shell(&format!(
        "cp -r '{}'/* .; PATH='{}':$PATH:/usr/sbin; {line}",
        class.display(),
        bin.display()
    ));
    scratch.ok("grade suite submissions --out whole");
    assert!(scratch.tree("marks") == scratch.tree("whole"));
}

#[test]
fn a_slurm_job_array() {
    require("sbatch", "slurm-client");
    require("unshare", "util-linux");
    let [batch, submit] = &blocks("sh")[..] else { panic!("expected two shell blocks") };
    let scratch = Scratch::with(&[("grade.sbatch", batch), ("submit", submit)]);
    let with_slurm = repository("testsuite/outside/grading/with-slurm");
    let namespaces = "unshare --net --uts --pid --fork --kill-child --mount-proc";
    check_on_the_sample_class(
        &scratch,
        &format!("{namespaces} '{}' $PWD/slurm submit", with_slurm.display()),
    );
}

/// No CI service is called. The workflow's own commands run here, with its matrix filled in.
#[test]
fn a_ci_matrix() {
    let workflow = &yaml_rust2::YamlLoader::load_from_str(&blocks("yaml")[0]).unwrap()[0];
    let command = |job: &str| {
        let steps = workflow["jobs"][job]["steps"].as_vec().unwrap().iter();
        let mut lines = steps.filter_map(|step| step["run"].as_str());
        lines.find(|line| line.starts_with("passlab")).unwrap().to_owned()
    };
    let shards = workflow["jobs"]["grade"]["strategy"]["matrix"]["shard"].as_vec().unwrap();
    let mut script = String::from("set -e\n");
    for shard in shards.iter().map(|shard| shard.as_i64().unwrap().to_string()) {
        let line = command("grade").replace("${{ matrix.shard }}", &shard);
        script += &line.replace("${{ strategy.job-total }}", &shards.len().to_string());
        script += &format!(
            "\nmkdir -p shards/shard-{shard}; mv out/results.json shards/shard-{shard}; rm -r out\n"
        );
    }
    check_on_the_sample_class(&Scratch::new(), &(script + &command("merge")));
}
