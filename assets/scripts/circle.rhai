// Robots on distinct points spread onto their smallest enclosing circle, which never changes. A reconstruction of the
// idea, not of one paper's rule. A robot keeps to the third of the angle on each side of its ray, so no two meet.
// Each robot that leaves a ray narrows that angle, so dozens on one ray end up too close to tell apart.

fn about() {
    #{
        version: 1,
        summary: "Go straight out to the smallest enclosing circle, or aside if that place is taken.",
        source: "After Défago and Konagaya (2002)",
        provenance: "reconstruction",
        goal: "circle",
        starts: "distinct",
        branches: [
            ["done", "I am on the circle: stay."],
            ["wait", "A robot ahead of me on my ray has yet to leave, or I am at the centre and not the last: stay."],
            ["out", "My ray from the centre is free: go along it to the circle."],
            ["aside", "My ray ends at a robot: go to the circle, a third of the way to the next ray."],
        ],
    }
}

fn compute(seen) {
    let ring = seen.ring;
    if seen.me in ring {
        return stay("done");
    }
    let centre = seen.sec.centre;
    let at_centre = seen.same(centre.length, 0);
    if at_centre && ring.len() < seen.points - 1 {
        return stay("wait");
    }
    let ray = if at_centre { seen.any(ring).at } else { -centre }.with_length(seen.sec.radius);
    let is_taken = false;
    let left = PI();
    let right = PI();
    for other in seen.others {
        let offset = other.at - centre;
        let angle = atan(cross(ray, offset), dot(ray, offset));
        if !seen.same(distance_to_segment(offset, point(0, 0), ray), 0) {
            if angle > 0 { left = min(left, angle) } else { right = min(right, -angle) }
        } else if other in ring {
            is_taken = true;
        } else if offset.length > centre.length {
            return stay("wait");
        }
    }
    if is_taken {
        move_to("aside", centre + ray.turned(if left >= right { left } else { -right } / 3))
    } else {
        move_to("out", centre + ray)
    }
}
